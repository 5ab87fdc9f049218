! The rsarng generator for Fortran 2003, over the functions of rsarng.h. Compile this file with your
! program, since a .mod file suits only the compiler that made it.
!
! Fortran has no unsigned integers, so a word or a seed with its top bit set is negative here.
module rsarng
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private
  public :: rsarng_default_options, rsarng_get_message

  integer, parameter, public :: rsarng_ok = 0, rsarng_error_pointer = 1, rsarng_error_argument = 2, &
    rsarng_error_state = 3, rsarng_error_resources = 4, rsarng_error_internal = 5
  integer, parameter, public :: rsarng_seeding_hashed = 0, rsarng_seeding_shared = 1, &
    rsarng_seeding_reference = 2
  integer, parameter, public :: rsarng_word_top = 0, rsarng_word_low = 1, rsarng_word_double = 2, &
    rsarng_word_cipher = 3

  ! c_float, unless an option such as -freal-4-real-8 has made that a double. The procedures for
  ! floats then take a kind that nobody uses, so that they differ from those for doubles.
  integer, parameter :: single = merge(c_float, c_long_double, kind(1.0_c_float) /= c_double)

  type, bind(c), public :: rsarng_options
    integer(c_int64_t) :: seed, stream, seeding, ranks, lanes, exponents(2), primes(2), multiplier, &
      constant_skip, interleave, word, reverse_bits
  end type

  ! A handle: assignment gives a second name to the same generator, and `clone` makes a copy. Only
  ! `free` frees a generator; `adopt` says what making one does to the one that a variable held.
  ! A procedure that fails sets `stat` if that is present, and otherwise prints the cause and stops
  ! the program.
  type, public :: rsarng_generator
    private
    type(c_ptr) :: handle = c_null_ptr
    ! The address of the variable that the generator was made in.
    type(c_ptr) :: home = c_null_ptr
  contains
    procedure, private :: create_from_options
    procedure, private :: create_64_64
    procedure, private :: create_64_32
    procedure, private :: create_32_64
    procedure, private :: create_32_32
    generic :: create => create_from_options, create_64_64, create_64_32, create_32_64, create_32_32
    procedure, private :: draw_word
    procedure, private :: draw_words_1
    procedure, private :: draw_words_2
    procedure, private :: draw_words_3
    generic :: draw => draw_word, draw_words_1, draw_words_2, draw_words_3
    procedure, private :: draw_float
    procedure, private :: draw_floats_1
    procedure, private :: draw_floats_2
    procedure, private :: draw_floats_3
    generic :: draw => draw_float, draw_floats_1, draw_floats_2, draw_floats_3
    procedure, private :: draw_double
    procedure, private :: draw_doubles_1
    procedure, private :: draw_doubles_2
    procedure, private :: draw_doubles_3
    generic :: draw => draw_double, draw_doubles_1, draw_doubles_2, draw_doubles_3
    procedure :: draw_raw
    procedure :: clone
    procedure :: discard
    procedure :: set_threads
    procedure :: warning
    procedure :: restore
    procedure :: save => save_state
    procedure :: free => free_generator
  end type

  interface rsarng_default_options
    type(rsarng_options) function rsarng_default_options(seed, stream) bind(c)
      import
      integer(c_int64_t), value :: seed, stream
    end function
    module procedure options_64_32, options_32_64, options_32_32
  end interface

  interface
    integer(c_int) function rsarng_create_with(options, made) bind(c)
      import
      type(rsarng_options), intent(in) :: options
      type(c_ptr), intent(out) :: made
    end function
    integer(c_int) function rsarng_clone(handle, made) bind(c)
      import
      type(c_ptr), value :: handle
      type(c_ptr), intent(out) :: made
    end function
    integer(c_int) function rsarng_swap(one, other) bind(c)
      import
      type(c_ptr), value :: one, other
    end function
    subroutine rsarng_free(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine
    type(c_ptr) function rsarng_warning(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int32_t) function rsarng_next_u32(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    real(c_double) function rsarng_next_double(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function rsarng_fill_u32(handle, words, length) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: words(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function rsarng_fill_float(handle, floats, length) bind(c)
      import
      type(c_ptr), value :: handle
      real(single), intent(out) :: floats(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function rsarng_fill_double(handle, doubles, length) bind(c)
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: doubles(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function rsarng_fill_raw(handle, bytes, length) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int8_t), intent(out) :: bytes(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function rsarng_discard(handle, words) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), value :: words
    end function
    integer(c_int) function rsarng_set_threads(handle, threads) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_size_t), value :: threads
    end function
    integer(c_size_t) function rsarng_state_size(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function rsarng_save(handle, bytes, length) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int8_t), intent(out) :: bytes(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function rsarng_restore(bytes, length, made) bind(c)
      import
      integer(c_int8_t), intent(in) :: bytes(*)
      integer(c_size_t), value :: length
      type(c_ptr), intent(out) :: made
    end function
    integer(c_int) function rsarng_last_status() bind(c)
      import
    end function
    type(c_ptr) function rsarng_last_message() bind(c)
      import
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  type(rsarng_options) function options_64_32(seed, stream)
    integer(c_int64_t), intent(in) :: seed
    integer(c_int32_t), intent(in) :: stream
    options_64_32 = rsarng_default_options(int(seed, c_int64_t), int(stream, c_int64_t))
  end function

  type(rsarng_options) function options_32_64(seed, stream)
    integer(c_int32_t), intent(in) :: seed
    integer(c_int64_t), intent(in) :: stream
    options_32_64 = rsarng_default_options(int(seed, c_int64_t), int(stream, c_int64_t))
  end function

  type(rsarng_options) function options_32_32(seed, stream)
    integer(c_int32_t), intent(in) :: seed, stream
    options_32_32 = rsarng_default_options(int(seed, c_int64_t), int(stream, c_int64_t))
  end function

  subroutine create_64_64(self, seed, stream, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int64_t), intent(in) :: seed, stream
    integer, intent(out), optional :: stat
    call create_from_options(self, rsarng_default_options(seed, stream), stat)
  end subroutine

  subroutine create_64_32(self, seed, stream, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int64_t), intent(in) :: seed
    integer(c_int32_t), intent(in) :: stream
    integer, intent(out), optional :: stat
    call create_from_options(self, rsarng_default_options(seed, stream), stat)
  end subroutine

  subroutine create_32_64(self, seed, stream, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: seed
    integer(c_int64_t), intent(in) :: stream
    integer, intent(out), optional :: stat
    call create_from_options(self, rsarng_default_options(seed, stream), stat)
  end subroutine

  subroutine create_32_32(self, seed, stream, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: seed, stream
    integer, intent(out), optional :: stat
    call create_from_options(self, rsarng_default_options(seed, stream), stat)
  end subroutine

  subroutine create_from_options(self, options, stat)
    class(rsarng_generator), intent(inout) :: self
    type(rsarng_options), intent(in) :: options
    integer, intent(out), optional :: stat
    type(c_ptr) :: made
    call check(rsarng_create_with(options, made), stat)
    call adopt(self, made)
  end subroutine

  subroutine clone(self, copy, stat)
    class(rsarng_generator), intent(in) :: self
    type(rsarng_generator), intent(inout) :: copy
    integer, intent(out), optional :: stat
    type(c_ptr) :: made
    call check(rsarng_clone(self%handle, made), stat)
    call adopt(copy, made)
  end subroutine

  subroutine restore(self, state, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int8_t), intent(in) :: state(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: made
    call check(rsarng_restore(state, size(state, kind=c_size_t), made), stat)
    call adopt(self, made)
  end subroutine

  subroutine save_state(self, state, stat)
    class(rsarng_generator), intent(in) :: self
    integer(c_int8_t), allocatable, intent(out) :: state(:)
    integer, intent(out), optional :: stat
    allocate (state(rsarng_state_size(self%handle)))
    call check(rsarng_save(self%handle, state, size(state, kind=c_size_t)), stat)
  end subroutine

  subroutine free_generator(self)
    class(rsarng_generator), intent(inout) :: self
    call rsarng_free(self%handle)
    self%handle = c_null_ptr
    self%home = c_null_ptr
  end subroutine

  subroutine draw_word(self, word, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int32_t), intent(out) :: word
    integer, intent(out), optional :: stat
    word = rsarng_next_u32(self%handle)
    call check_handle(self, stat)
  end subroutine

  ! The leading 24 bits of a word, as in rsarng_fill_float.
  subroutine draw_float(self, number, stat)
    class(rsarng_generator), intent(inout) :: self
    real(single), intent(out) :: number
    integer, intent(out), optional :: stat
    number = real(ishft(rsarng_next_u32(self%handle), -8), single) / 2**24
    call check_handle(self, stat)
  end subroutine

  subroutine draw_double(self, number, stat)
    class(rsarng_generator), intent(inout) :: self
    real(c_double), intent(out) :: number
    integer, intent(out), optional :: stat
    number = rsarng_next_double(self%handle)
    call check_handle(self, stat)
  end subroutine

  subroutine draw_words_1(self, words, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int32_t), intent(out) :: words(:)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_u32(self%handle, words, size(words, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_words_2(self, words, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int32_t), intent(out) :: words(:, :)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_u32(self%handle, words, size(words, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_words_3(self, words, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int32_t), intent(out) :: words(:, :, :)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_u32(self%handle, words, size(words, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_floats_1(self, numbers, stat)
    class(rsarng_generator), intent(inout) :: self
    real(single), intent(out) :: numbers(:)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_float(self%handle, numbers, size(numbers, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_floats_2(self, numbers, stat)
    class(rsarng_generator), intent(inout) :: self
    real(single), intent(out) :: numbers(:, :)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_float(self%handle, numbers, size(numbers, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_floats_3(self, numbers, stat)
    class(rsarng_generator), intent(inout) :: self
    real(single), intent(out) :: numbers(:, :, :)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_float(self%handle, numbers, size(numbers, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_doubles_1(self, numbers, stat)
    class(rsarng_generator), intent(inout) :: self
    real(c_double), intent(out) :: numbers(:)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_double(self%handle, numbers, size(numbers, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_doubles_2(self, numbers, stat)
    class(rsarng_generator), intent(inout) :: self
    real(c_double), intent(out) :: numbers(:, :)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_double(self%handle, numbers, size(numbers, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_doubles_3(self, numbers, stat)
    class(rsarng_generator), intent(inout) :: self
    real(c_double), intent(out) :: numbers(:, :, :)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_double(self%handle, numbers, size(numbers, kind=c_size_t)), stat)
  end subroutine

  subroutine draw_raw(self, bytes, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int8_t), intent(out) :: bytes(:)
    integer, intent(out), optional :: stat
    call check(rsarng_fill_raw(self%handle, bytes, size(bytes, kind=c_size_t)), stat)
  end subroutine

  subroutine discard(self, words, stat)
    class(rsarng_generator), intent(inout) :: self
    integer(c_int64_t), intent(in) :: words
    integer, intent(out), optional :: stat
    call check(rsarng_discard(self%handle, words), stat)
  end subroutine

  subroutine set_threads(self, threads, stat)
    class(rsarng_generator), intent(inout) :: self
    integer, intent(in) :: threads
    integer, intent(out), optional :: stat
    call check(rsarng_set_threads(self%handle, int(threads, c_size_t)), stat)
  end subroutine

  ! Texts come back through arguments, because gfortran keeps the length of a function's result in a
  ! static variable that threads would share.
  subroutine warning(self, text, stat)
    class(rsarng_generator), intent(in) :: self
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    call copy_text(rsarng_warning(self%handle), text)
    call check_handle(self, stat)
  end subroutine

  subroutine rsarng_get_message(text)
    character(:), allocatable, intent(out) :: text
    call copy_text(rsarng_last_message(), text)
  end subroutine

  subroutine copy_text(source, text)
    type(c_ptr), intent(in) :: source
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    text = ''
    if (.not. c_associated(source)) return
    call c_f_pointer(source, letters, [c_strlen(source)])
    text = repeat(' ', size(letters))
    text = transfer(letters, text)
  end subroutine

  ! In the variable that the old generator was made in, the new one takes its place: a loop of
  ! `create` then needs no more memory, and second names stay valid. Any other variable is a copy,
  ! from assignment or OpenMP's firstprivate, and must leave the old generator to the original.
  subroutine adopt(self, made)
    type(rsarng_generator), intent(inout), target :: self
    type(c_ptr), intent(in) :: made
    if (.not. c_associated(made)) return
    if (c_associated(self%home, c_loc(self%handle))) then
      call check(rsarng_swap(self%handle, made))
      call rsarng_free(made)
    else
      self%handle = made
      self%home = c_loc(self%handle)
    end if
  end subroutine

  ! For the functions that return a value and no status.
  subroutine check_handle(self, stat)
    class(rsarng_generator), intent(in) :: self
    integer, intent(out), optional :: stat
    if (present(stat)) stat = rsarng_ok
    if (.not. c_associated(self%handle)) call check(rsarng_last_status(), stat)
  end subroutine

  subroutine check(code, stat)
    integer(c_int), intent(in) :: code
    integer, intent(out), optional :: stat
    character(:), allocatable :: message
    if (present(stat)) then
      stat = code
    else if (code /= rsarng_ok) then
      call rsarng_get_message(message)
      write (error_unit, '(2a)') 'rsarng: ', message
      stop 1
    end if
  end subroutine

end module
