program stream
  use, intrinsic :: iso_c_binding
  use rsarng
  implicit none
  type(rsarng_generator) :: first, copy
  type(rsarng_options) :: options
  integer(c_int64_t) :: a(16), third, i
  integer(c_int32_t), allocatable :: words(:)
  real(c_double), allocatable :: doubles(:, :)
  integer(c_int8_t), allocatable :: bytes(:), state(:)
  character(32) :: argument
  integer :: word_size

  do i = 1, 16
    call get_command_argument(int(i), argument)
    read (argument, *) a(i)
  end do
  options = rsarng_options(seed=a(1), stream=a(2), seeding=a(3), ranks=a(4), lanes=a(5), &
    exponents=a(6:7), primes=a(8:9), multiplier=a(10), constant_skip=a(11), interleave=a(12), &
    word=a(13), reverse_bits=a(14))
  third = a(16) / 3
  call first%create(options)
  call first%set_threads(2)
  call first%discard(a(15))
  open (10, file='words', access='stream', status='replace')

  word_size = 8
  select case (options%word)
  case (rsarng_word_cipher)
    allocate (bytes(2 * third * 8))
    call first%draw_raw(bytes)
    write (10) bytes
    deallocate (bytes)
  case (rsarng_word_double)
    ! A row is not contiguous.
    allocate (doubles(2, third))
    do i = 1, third
      call first%draw(doubles(1, i))
    end do
    call first%draw(doubles(2, :))
    write (10) doubles(1, :), doubles(2, :)
  case (rsarng_word_top, rsarng_word_low)
    word_size = 4
    allocate (words(2 * third))
    do i = 1, third
      call first%draw(words(i))
    end do
    call first%draw(words(third + 1:))
    write (10) words
  end select

  call first%clone(copy)
  call first%discard(1_c_int64_t)
  call copy%save(state)
  call first%restore(state)
  allocate (bytes((a(16) - 2 * third) * word_size))
  call first%draw_raw(bytes)
  write (10) bytes

  call first%save(state)
  open (11, file='state', access='stream', status='replace')
  write (11) state
  call first%free()
  call copy%free()
  deallocate (bytes, state)
  if (allocated(words)) deallocate (words)
  if (allocated(doubles)) deallocate (doubles)
end program
