#include "base/code_pages.hpp"
#include "base/utf8.hpp"
#include "runtime/codecs/codec.hpp"
#include "runtime/codecs/error_handlers.hpp"
#include "runtime/text/characters.hpp"

namespace offside {
namespace {

using Family = Codec::Family;

size_t unit_size(const Codec& codec) {
  return codec.family == Family::Utf32 ? 4 : codec.family == Family::Utf16 ? 2 : 1;
}

void append_unit(const Codec& codec, char32_t unit, std::string& bytes) {
  const size_t size = unit_size(codec);
  for (size_t index = 0; index < size; ++index) {
    bytes += static_cast<char>(unit >> 8 * (codec.is_big_endian ? size - 1 - index : index));
  }
}

void append_escaped(char32_t c, std::string& bytes) {
  constexpr std::u32string_view special = U"\\\n\r\t";
  if (const size_t index = special.find(c); index != std::u32string_view::npos) {
    bytes += {'\\', "\\nrt"[index]};
  } else if (c >= ' ' && c < 0x7F) {
    bytes += static_cast<char>(c);
  } else {
    characters::append_escape(bytes, c);
  }
}

bool can_encode(const Codec& codec, char32_t c) {
  switch (codec.family) {
    case Family::Ascii: return c < 0x80;
    case Family::Latin1: return c < 0x100;
    case Family::CodePage: return c < 0x80 || codec.page->encode(c);
    case Family::Escape:
    case Family::RawEscape: return true;
    default: return !utf8::is_surrogate(c);
  }
}

void append_encoded(const Codec& codec, char32_t c, std::string& bytes) {
  if (codec.family == Family::Utf8) {
    utf8::append(bytes, c);
  } else if (codec.family == Family::Utf16 && c > 0xFFFF) {
    append_unit(codec, 0xD800 | (c - 0x10000) >> 10, bytes);
    append_unit(codec, 0xDC00 | (c & 0x3FF), bytes);
  } else if (codec.family == Family::CodePage && c >= 0x80) {
    bytes += *codec.page->encode(c);
  } else if (codec.family == Family::Escape || (codec.family == Family::RawEscape && c > 0xFF)) {
    append_escaped(c, bytes);
  } else {
    append_unit(codec, c, bytes);
  }
}

// The fault covers the whole run of such characters, of which one has been read up to `offset`.
CodecFault fault_at(const Codec& codec, const Str* text, size_t index, size_t offset) {
  size_t end = index + 1;
  while (unit_size(codec) == 1 && offset < text->size &&
         !can_encode(codec, utf8::next(text->view(), offset))) {
    ++end;
  }
  switch (codec.family) {
    case Family::Ascii: return {"ascii", text, index, end, "ordinal not in range(128)"};
    case Family::Latin1: return {"latin-1", text, index, end, "ordinal not in range(256)"};
    case Family::CodePage: return {"charmap", text, index, end, "character maps to <undefined>"};
    case Family::Utf8: return {"utf-8", text, index, end, "surrogates not allowed"};
    default: return {codec.name, text, index, end, "surrogates not allowed"};
  }
}

bool append_replacement(const Codec& codec, Value replacement, std::string& bytes) {
  if (const auto* given = replacement.try_as<Bytes>()) {
    bytes += given->view();
    return given->size % unit_size(codec) == 0;
  }
  const std::string_view text = replacement.as<Str>()->view();
  for (size_t offset = 0; offset < text.size();) {
    const char32_t c = utf8::next(text, offset);
    if (!can_encode(codec, c)) return false;
    append_encoded(codec, c, bytes);
  }
  return true;
}

}  // namespace

Result<void> Codec::encode(Interpreter& vm, const Str* text, std::string_view handler,
                           std::string& bytes) {
  if (std::exchange(awaits_mark, false)) append_encoded(*this, 0xFEFF, bytes);
  if (encodes_verbatim(text)) {
    bytes += text->view();
    return {};
  }
  const bool passes_surrogates = handler == "surrogatepass" && family <= Family::Utf32;
  for (size_t offset = 0, index = 0; offset < text->size;) {
    const char32_t c = utf8::next(text->view(), offset);
    if (passes_surrogates || can_encode(*this, c)) {
      append_encoded(*this, c, bytes);
      ++index;
      continue;
    }
    const CodecFault fault = fault_at(*this, text, index, offset);
    const Repair repair = TRY(handle_fault(vm, handler, fault));
    if (!append_replacement(*this, repair.replacement, bytes)) return raise_fault(vm, fault);
    TRY(vm.reserve(bytes.size()));
    index = repair.resume_at;
    offset = text->offset_of(vm, index);
  }
  return {};
}

}  // namespace offside
