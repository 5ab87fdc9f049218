! Integers of either kind, and every type and rank that `draw` takes.
program kinds
  use, intrinsic :: iso_c_binding, only: c_int32_t, c_int64_t
  use rsarng
  implicit none
  type(rsarng_generator) :: rng
  integer(c_int32_t) :: words(24), word, words_2(4, 6), words_3(2, 3, 4)
  double precision :: doubles(24), doubles_2(4, 6), doubles_3(2, 3, 4)
  real :: floats(24), x, floats_1(24), floats_2(8, 6), floats_3(2, 3, 4)
  integer :: i

  call rng%create(-5_c_int64_t, 3_c_int64_t)
  call rng%draw(words)
  call rng%create(-5_c_int64_t, 3)
  call rng%draw(words_2)
  call rng%create(-5, 3_c_int64_t)
  call rng%draw(words_3)
  if (any([words_2] /= words) .or. any([words_3] /= words)) stop 2
  call rng%create(rsarng_default_options(-5, 3))
  call rng%discard(23_c_int64_t)
  call rng%draw(word)
  if (word /= words(24)) stop 3

  call rng%create(seed=-5, stream=3)
  call rng%draw(doubles)
  call rng%create(-5, 3)
  call rng%draw(doubles_2)
  call rng%create(-5, 3)
  call rng%draw(doubles_3)
  if (any(abs([doubles_2] - doubles) > 0) .or. any(abs([doubles_3] - doubles) > 0)) stop 4

  call rng%create(-5, 3)
  do i = 1, 24
    call rng%draw(floats(i))
  end do
  if (any(floats > doubles) .or. any(doubles - floats >= 2d0**(-24))) stop 5
  call rng%create(-5, 3)
  call rng%draw(floats_1)
  call rng%create(-5, 3)
  call rng%draw(floats_3)
  if (any(abs(floats_1 - floats) > 0) .or. any(abs([floats_3] - floats) > 0)) stop 6
  ! Every other row is not contiguous.
  floats_2 = 2
  call rng%create(-5, 3)
  call rng%draw(floats_2(::2, :))
  if (any(abs([floats_2(::2, :)] - floats) > 0) .or. any(floats_2(2::2, :) < 2)) stop 7

  ! The double at this place is so near 1 that it would round to it.
  call near_one()
  call rng%draw(doubles(1))
  if (1 - doubles(1) >= 2d0**(-25)) stop 8
  call near_one()
  call rng%draw(x)
  call near_one()
  call rng%draw(floats)
  if (x >= 1 .or. floats(1) >= 1) stop 9
  call rng%free()

contains

  subroutine near_one()
    call rng%create(0, 0)
    call rng%discard(40054253_c_int64_t)
  end subroutine

end program
