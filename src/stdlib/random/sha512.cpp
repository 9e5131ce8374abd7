#include "stdlib/random/sha512.hpp"

#include <algorithm>
#include <array>

#include "runtime/types/big_int.hpp"

namespace offside {
namespace {

constexpr size_t block_size = 128;
constexpr size_t round_count = 80;

using State = std::array<uint64_t, 8>;
using Schedule = std::array<uint64_t, round_count>;

// The standard's constants are the first 64 bits of the fractions of the first primes' roots.
template <class Words>
Words fractions_of_roots(unsigned degree) {
  Words words;
  ScratchInt prime;
  ScratchInt root;
  for (uint64_t& word : words) {
    mpz_nextprime(prime.get(), prime.get());
    mpz_mul_2exp(root.get(), prime.get(), 64 * degree);
    mpz_root(root.get(), root.get(), degree);
    word = mpz_getlimbn(root.get(), 0);
  }
  return words;
}

uint64_t mix(uint64_t word, int first, int second) {
  return std::rotr(word, first) ^ std::rotr(word, second);
}

Schedule expand(std::string_view block) {
  Schedule words{};
  for (size_t index = 0; index < block_size; ++index) {
    words[index / 8] = words[index / 8] << 8 | static_cast<uint8_t>(block[index]);
  }
  for (size_t index = block_size / 8; index < round_count; ++index) {
    const uint64_t far = words[index - 15];
    const uint64_t near = words[index - 2];
    words[index] = words[index - 16] + (mix(far, 1, 8) ^ far >> 7) + words[index - 7] +
                   (mix(near, 19, 61) ^ near >> 6);
  }
  return words;
}

void absorb(State& state, const Schedule& words, const Schedule& constants) {
  State work = state;
  for (size_t round = 0; round < round_count; ++round) {
    const auto [a, b, c, d, e, f, g, h] = work;
    const uint64_t first = h + (mix(e, 14, 18) ^ std::rotr(e, 41)) + ((e & f) ^ (~e & g)) +
                           constants[round] + words[round];
    const uint64_t second = (mix(a, 28, 34) ^ std::rotr(a, 39)) + ((a & b) ^ (a & c) ^ (b & c));
    work = {first + second, a, b, c, d + first, e, f, g};
  }
  std::transform(state.begin(), state.end(), work.begin(), state.begin(), std::plus());
}

void append_word(std::string& bytes, uint64_t word) {
  for (int shift = 56; shift >= 0; shift -= 8) {
    bytes += static_cast<char>(word >> shift);
  }
}

}  // namespace

std::string sha512(std::string_view message) {
  std::string padded = std::string(message) + '\x80';
  padded.resize((padded.size() + 16 + block_size - 1) / block_size * block_size - 8, '\0');
  append_word(padded, message.size() * 8);

  const auto constants = fractions_of_roots<Schedule>(3);
  auto state = fractions_of_roots<State>(2);
  for (size_t start = 0; start < padded.size(); start += block_size) {
    absorb(state, expand(std::string_view(padded).substr(start, block_size)), constants);
  }
  std::string digest;
  for (const uint64_t word : state) {
    append_word(digest, word);
  }
  return digest;
}

}  // namespace offside
