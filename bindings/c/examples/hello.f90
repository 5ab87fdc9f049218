! gfortran $(pkg-config --variable=fortran_module rsarng) hello.f90 $(pkg-config --libs rsarng)
program hello
  use, intrinsic :: iso_c_binding, only: c_double, c_int32_t
  use rsarng
  implicit none
  type(rsarng_generator) :: rng
  integer(c_int32_t) :: word
  real(c_double) :: x(10000)

  call rng%create(seed=0, stream=0)
  call rng%draw(word)
  print '(a, i0)', 'first word: ', word

  call rng%draw(x)
  print '(a, f3.1)', 'mean: ', sum(x) / size(x)
  call rng%free()
end program
