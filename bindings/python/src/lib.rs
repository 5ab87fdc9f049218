//! The compiled half of the Python package. `python/rsarng` has the half that users see.

#![warn(clippy::undocumented_unsafe_blocks)]

mod capsule;
mod keywords;

use std::cell::UnsafeCell;
use std::slice::from_raw_parts_mut;

use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use rsarng::{Error, Generator, Kernel, StateError};

use keywords::{Keywords, choose};

/// Fewer words than this take less time than starting a thread for them.
const WORDS_A_THREAD: u64 = 1 << 18;

fn raise(error: Error) -> PyErr {
    match error {
        Error::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
        Error::Threads(_) => PyRuntimeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// A generator at a fixed address, since a Python object never moves.
///
/// NumPy draws from it without the GIL, so nothing on this side can guard it. Its guard is the bit
/// generator's lock, which NumPy holds while it draws, and which every caller of a method holds.
#[pyclass(frozen, module = "rsarng._core")]
struct Core(UnsafeCell<Generator>);

// SAFETY: the bit generator's lock admits one thread at a time.
unsafe impl Sync for Core {}

impl Core {
    /// `work` must not run Python code, which could take the reentrant lock and come back here.
    fn with<T>(&self, work: impl FnOnce(&mut Generator) -> T) -> T {
        // SAFETY: the caller holds the lock.
        work(unsafe { &mut *self.0.get() })
    }

    /// Works on `words` words without the GIL. The threads last for this call only, because
    /// `multiprocessing` forks, and a child would wait for ever on threads that it does not have.
    fn in_bulk(
        &self,
        py: Python<'_>,
        words: u64,
        threads: u64,
        work: impl FnOnce(&mut Generator) + Send,
    ) -> PyResult<()> {
        let threads = threads.min(words / WORDS_A_THREAD).max(1) as usize;
        let shared = |generator: &mut Generator| {
            generator.set_threads(threads)?;
            work(generator);
            generator.set_threads(1)
        };
        py.detach(|| self.with(shared)).map_err(raise)
    }

    fn fill<T: Element + Send>(
        &self,
        out: &Bound<'_, PyAny>,
        threads: u64,
        method: fn(&mut Generator, &mut [T]),
    ) -> PyResult<()> {
        let buffer = PyBuffer::<T>::get(out)?;
        if buffer.readonly() || !buffer.is_c_contiguous() {
            return Err(PyValueError::new_err("out cannot be filled in place"));
        }
        // SAFETY: the items can be written, and `buffer` keeps them in place until it is dropped.
        let target = unsafe { from_raw_parts_mut(buffer.buf_ptr().cast(), buffer.item_count()) };
        self.in_bulk(out.py(), target.len() as u64, threads, |generator| {
            method(generator, target)
        })
    }
}

#[pymethods]
impl Core {
    #[new]
    fn new(py: Python<'_>, keywords: Keywords, kernel: &str) -> PyResult<Core> {
        let named = Kernel::ALL.iter().map(|&kernel| (kernel.name(), kernel));
        let kernels: Vec<_> = [("auto", Kernel::best())]
            .into_iter()
            .chain(named)
            .collect();
        let (kernel, options) = (choose("kernel", &kernels, kernel)?, keywords.options()?);
        let mut generator = py
            .detach(|| Generator::with_options(&options))
            .map_err(raise)?;
        generator.set_kernel(kernel).map_err(raise)?;
        Ok(Core(UnsafeCell::new(generator)))
    }

    /// Makes NumPy's capsule draw from this object, which must then outlive its use.
    fn attach(&self, capsule: &Bound<'_, PyCapsule>) -> PyResult<()> {
        capsule::attach(capsule, self.0.get())
    }

    /// Puts `lock` in place of `old`, the lock of the bit generator that owns the capsule.
    #[staticmethod]
    fn replace_lock(
        capsule: &Bound<'_, PyCapsule>,
        old: &Bound<'_, PyAny>,
        lock: Bound<'_, PyAny>,
    ) -> PyResult<()> {
        capsule::replace_lock(capsule, old, lock)
    }

    /// Becomes a copy of another, at the same address.
    fn assign(&self, other: &Core) {
        let copy = other.with(|generator| generator.clone());
        self.with(|generator| *generator = copy);
    }

    fn keywords(&self) -> Keywords {
        self.with(|generator| Keywords::of(generator.options()))
    }

    fn weaknesses(&self) -> Vec<String> {
        let weaknesses = self.with(|generator| generator.weaknesses());
        weaknesses.iter().map(ToString::to_string).collect()
    }

    fn save(&self) -> PyResult<Vec<u8>> {
        let mut state = Vec::new();
        self.with(|generator| generator.save(&mut state))?;
        Ok(state)
    }

    /// Keeps the kernel.
    fn restore(&self, mut state: &[u8]) -> PyResult<()> {
        let mut restored = Generator::restore(&mut state).map_err(|error| match error {
            StateError::Unusable(cause @ Error::OutOfMemory { .. }) => raise(cause),
            _ => PyValueError::new_err(error.to_string()),
        })?;
        if !state.is_empty() {
            return Err(PyValueError::new_err("other data follows the state"));
        }
        let kernel = self.with(|generator| generator.kernel());
        restored.set_kernel(kernel).map_err(raise)?;
        self.with(|generator| *generator = restored);
        Ok(())
    }

    fn fill_words(&self, out: &Bound<'_, PyAny>, threads: u64) -> PyResult<()> {
        self.fill(out, threads, Generator::fill_u32)
    }

    fn fill_doubles(&self, out: &Bound<'_, PyAny>, threads: u64) -> PyResult<()> {
        self.fill(out, threads, Generator::fill_f64)
    }

    fn discard(&self, py: Python<'_>, count: u64, threads: u64) -> PyResult<()> {
        self.in_bulk(py, count, threads, |generator| generator.discard(count))
    }
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("STREAMS", rsarng::STREAMS)?;
    module.add_class::<Core>()
}
