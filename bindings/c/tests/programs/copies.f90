! What OpenMP and assignment do to a generator. AddressSanitizer sees any leak or use after free.
program copies
  use omp_lib
  use rsarng
  implicit none
  integer, parameter :: tasks = 12
  type(rsarng_generator) :: rng, alias, source
  integer :: expected(0:tasks), found(0:tasks - 1), outer(4), word, task

  do task = 0, tasks
    call rng%create(1, task)
    call rng%draw(expected(task))
  end do
  call rng%create(2, 0)
  call rng%draw(outer)

  call rng%create(2, 0)
  found = 0
  !$omp parallel num_threads(4) firstprivate(rng)
  call rng%create(1, omp_get_thread_num())
  call rng%draw(found(omp_get_thread_num()))
  call rng%free()
  !$omp end parallel
  if (any(found(:3) /= expected(:3))) stop 2
  call rng%draw(word)
  if (word /= outer(1)) stop 3

  ! Each thread makes several in turn, the first as a clone.
  call source%create(3, 0)
  !$omp parallel num_threads(4) firstprivate(rng)
  call source%clone(rng)
  !$omp do
  do task = 0, tasks - 1
    call rng%create(1, task)
    call rng%draw(found(task))
  end do
  call rng%free()
  !$omp end parallel
  if (any(found /= expected(:tasks - 1))) stop 4
  call source%free()

  alias = rng
  call alias%draw(word)
  if (word /= outer(2)) stop 5
  call rng%draw(word)
  if (word /= outer(3)) stop 6

  ! Making a generator in the second name leaves the first alone.
  call alias%create(1, 0)
  call alias%free()
  call rng%draw(word)
  if (word /= outer(4)) stop 7

  ! A second name follows the first, and either can free the generator.
  alias = rng
  call rng%create(1, tasks)
  call alias%draw(word)
  if (word /= expected(tasks)) stop 8
  call alias%free()
end program
