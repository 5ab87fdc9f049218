// rsarng::generator wherever a program had std::mt19937.
#include <algorithm>
#include <iomanip>
#include <locale>
#include <random>
#include <rsarng.hpp>
#include <sstream>

#include "check.h"

using engine = rsarng::generator;

struct thousands : std::numpunct<char> {
  std::string do_grouping() const override { return "\3"; }
};

template <class Stream, class Engine>
void survives(Stream &stream, const Engine &first, const Engine &second) {
  stream << std::hex << std::showbase << std::uppercase << std::noskipws;
  stream.fill(stream.widen('*'));
  const auto flags = stream.flags();
  stream << first << stream.widen('\n') << second << stream.widen('\n');
  Engine one(77), other(78);
  CHECK(stream >> one >> std::ws >> other);
  CHECK(one == first && other == second);
  CHECK(stream.flags() == flags && stream.fill() == stream.widen('*'));
}

// What the standard asks of every RandomNumberEngine.
template <class Engine>
void is_an_engine() {
  Engine fresh, rng = {};
  CHECK(rng == fresh && !(rng != fresh));
  const auto first = rng();
  CHECK(rng != fresh && Engine::min() <= first && first <= Engine::max());
  rng.seed();
  CHECK(rng == fresh && rng() == first);

  int value = 42;
  rng.seed(value);
  CHECK(rng == Engine(value) && rng == Engine(42u) && rng != fresh);
  std::seed_seq sequence{1, 2, 3}, another{1, 2, 4};
  rng.seed(sequence);
  CHECK(rng == Engine(sequence) && rng != Engine(another));

  // Long enough for the single draws to be made in advance.
  Engine copy(rng);
  for (int i = 0; i < 70001; i++) rng();
  copy.discard(70000);
  CHECK(copy != rng);
  copy();
  CHECK(copy == rng);

  std::stringstream narrow;
  narrow.imbue(std::locale(narrow.getloc(), new thousands));
  survives(narrow, rng, fresh);
  std::wstringstream wide;
  survives(wide, rng, fresh);
  CHECK(copy() == rng());

  std::vector<int> cards{1, 2, 3, 4, 5};
  std::shuffle(cards.begin(), cards.end(), rng);
  CHECK(std::uniform_int_distribution<int>(1, 6)(rng) <= 6);
}

struct counting {
  template <class Iterator>
  void generate(Iterator first, Iterator last) {
    for (std::uint32_t word = 1; first != last; word++) *first++ = word;
  }
};

void seeds_name_streams() {
  const auto &default_seed = engine::default_seed;
  CHECK(engine() == engine(default_seed, 0) && engine()() == 1538135046);
  engine rng;
  rng.seed(1ull << 40, 7);
  CHECK(rng == engine(1ull << 40, 7) && rng != engine(0, 7));
  counting sequence;
  CHECK(engine(sequence) == engine((2ull << 32) + 1, ((4ull << 32) + 3) % 13079424));
  rsarng_options options = rsarng_default_options(1ull << 40, 7);
  CHECK(engine(options) == rng);

  float number;
  engine(0).fill(&number, 1);
  CHECK(number == (1538135046 >> 8) / 16777216.0f);
}

void text_is_checked() {
  std::ostringstream plain, padded;
  plain << engine(5);
  const std::string text = plain.str();
  padded << std::setfill('0') << std::setw(1 << 20) << engine(5) << 9;
  CHECK(padded.str() == text + "9");

  engine rng(6);
  std::string altered = text;
  altered[999] = altered[999] == '0' ? '1' : '0';
  const std::string cut = text.substr(0, 1000);
  for (const std::string &bad : std::vector<std::string>{"", ";", "1 2 3", "zz;", cut, cut + ";", altered}) {
    std::istringstream in(bad);
    CHECK(!(in >> rng) && rng == engine(6));
  }
  int next = 0;
  std::istringstream in(padded.str());
  CHECK(in >> rng >> next && rng == engine(5) && next == 9);
}

int main() {
  is_an_engine<std::mt19937>();
  is_an_engine<engine>();
  is_an_engine<std::discard_block_engine<engine, 7, 5>>();
  is_an_engine<std::independent_bits_engine<engine, 64, std::uint64_t>>();
  is_an_engine<std::shuffle_order_engine<engine, 16>>();
  seeds_name_streams();
  text_is_checked();
}
