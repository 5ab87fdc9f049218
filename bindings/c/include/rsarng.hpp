// The rsarng generator for <random>. Needs C++11.

#ifndef RSARNG_HPP
#define RSARNG_HPP

#include <cstddef>
#include <cstdint>
#include <istream>
#include <memory>
#include <ostream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "rsarng.h"

namespace rsarng {

// What every failure throws.
class error : public std::runtime_error {
 public:
  error(rsarng_status status, const char *message) : std::runtime_error(message), status_(status) {}
  rsarng_status status() const noexcept { return status_; }

 private:
  rsarng_status status_;
};

namespace detail {

// Before C++17, a header can define a static member only in a template.
template <class Word>
struct constants {
  static constexpr Word default_seed = 0;
};
#if __cplusplus < 201703L
template <class Word>
constexpr Word constants<Word>::default_seed;
#endif

}  // namespace detail

// A RandomNumberEngine, like std::mt19937. Its other members do what their namesakes in rsarng.h do.
class generator : public detail::constants<std::uint32_t> {
  template <class Sequence>
  using if_seed_sequence = typename std::enable_if<
      !std::is_convertible<Sequence &, std::uint64_t>::value &&
          !std::is_base_of<generator, Sequence>::value,
      decltype(void(std::declval<Sequence &>().generate(std::declval<std::uint32_t *>(),
                                                        std::declval<std::uint32_t *>())))>::type;

 public:
  using result_type = std::uint32_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT32_MAX; }

  generator() : generator(default_seed) {}
  explicit generator(std::uint64_t seed, std::uint64_t stream = 0)
      : generator(rsarng_default_options(seed, stream)) {}
  explicit generator(const rsarng_options &options) { adopt(rsarng_create_with, &options); }
  template <class Sequence, class = if_seed_sequence<Sequence>>
  explicit generator(Sequence &sequence) : generator(options_from(sequence)) {}

  generator(const generator &other) { adopt(rsarng_clone, other.handle()); }
  generator &operator=(const generator &other) { return *this = generator(other); }
  generator(generator &&) noexcept = default;
  generator &operator=(generator &&) noexcept = default;

  // Each starts afresh, as the constructor with the same arguments does.
  void seed(std::uint64_t value = default_seed, std::uint64_t stream = 0) {
    *this = generator(value, stream);
  }
  template <class Sequence, class = if_seed_sequence<Sequence>>
  void seed(Sequence &sequence) {
    *this = generator(sequence);
  }

  result_type operator()() { return rsarng_next_u32(handle()); }
  double next_double() { return rsarng_next_double(handle()); }
  void fill(std::uint32_t *out, std::size_t count) { check(rsarng_fill_u32(handle(), out, count)); }
  void fill(double *out, std::size_t count) { check(rsarng_fill_double(handle(), out, count)); }
  void fill(float *out, std::size_t count) { check(rsarng_fill_float(handle(), out, count)); }
  void fill_raw(void *out, std::size_t size) { check(rsarng_fill_raw(handle(), out, size)); }
  void discard(std::uint64_t count) { check(rsarng_discard(handle(), count)); }
  void set_threads(std::size_t count) { check(rsarng_set_threads(handle(), count)); }
  std::string warning() const { return rsarng_warning(handle()); }

  std::vector<unsigned char> save() const {
    std::vector<unsigned char> state(rsarng_state_size(handle()));
    check(rsarng_save(handle(), state.data(), state.size()));
    return state;
  }

  static generator restore(const void *state, std::size_t size) {
    return generator(saved{state, size});
  }

  friend bool operator==(const generator &one, const generator &other) {
    return rsarng_equal(one.handle(), other.handle()) != 0;
  }
  friend bool operator!=(const generator &one, const generator &other) { return !(one == other); }

 private:
  struct deleter {
    void operator()(rsarng_generator *handle) const noexcept { rsarng_free(handle); }
  };
  std::unique_ptr<rsarng_generator, deleter> handle_;

  struct saved {
    const void *bytes;
    std::size_t size;
  };
  explicit generator(saved state) { adopt(rsarng_restore, state.bytes, state.size); }

  // Two words make the seed, and two the stream. The first of each pair is the low half.
  template <class Sequence>
  static rsarng_options options_from(Sequence &sequence) {
    std::uint32_t words[4];
    sequence.generate(words, words + 4);
    return rsarng_default_options(std::uint64_t{words[1]} << 32 | words[0],
                                  (std::uint64_t{words[3]} << 32 | words[2]) % RSARNG_STREAMS);
  }

  rsarng_generator *handle() const {
    if (!handle_) throw error(RSARNG_ERROR_POINTER, "the generator was moved from");
    return handle_.get();
  }

  static void check(rsarng_status status) {
    if (status != RSARNG_OK) throw error(status, rsarng_last_message());
  }

  template <class Make, class... Arguments>
  void adopt(Make make, Arguments... arguments) {
    rsarng_generator *made = nullptr;
    check(make(arguments..., &made));
    handle_.reset(made);
  }
};

// Writes the bytes of `save` in hexadecimal, and a semicolon. The stream's flags, width and way of
// writing numbers have no say.
template <class Char, class Traits>
std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out,
                                             const generator &rng) {
  std::basic_string<Char, Traits> text;
  for (unsigned byte : rng.save()) {
    for (unsigned digit : {byte / 16, byte % 16}) text += out.widen("0123456789abcdef"[digit]);
  }
  text += out.widen(';');
  out.width(0);
  return out << text;
}

// Reads what << wrote. Anything else sets failbit, and leaves the generator as it was.
template <class Char, class Traits>
std::basic_istream<Char, Traits> &operator>>(std::basic_istream<Char, Traits> &in, generator &rng) {
  const std::string digits = "0123456789abcdef";
  std::basic_string<Char, Traits> text;
  bool good = std::getline(in >> std::ws, text, in.widen(';')).good() && text.size() % 2 == 0;
  std::vector<unsigned char> state(text.size() / 2);
  for (std::size_t i = 0; good && i < text.size(); i++) {
    const std::size_t digit = digits.find(in.narrow(text[i], '?'));
    good = digit != std::string::npos;
    state[i / 2] = static_cast<unsigned char>(state[i / 2] * 16u + digit);
  }
  try {
    if (good) rng = generator::restore(state.data(), state.size());
  } catch (const error &failure) {
    if (failure.status() != RSARNG_ERROR_STATE) throw;
    good = false;
  }
  if (!good) in.setstate(std::ios_base::failbit);
  return in;
}

}  // namespace rsarng

#endif
