#include "cli/repl/cell_editor.hpp"

#include <fmt/core.h>
#include <histedit.h>

#include <algorithm>
#include <clocale>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "cli/console.hpp"
#include "cli/repl/colors.hpp"
#include "notebook/cell_text.hpp"
#include "notebook/notebook.hpp"

namespace offside::cli {
namespace {

// Handed to libedit in place of any printable character, and when the screen is out of date.
constexpr wchar_t typing_key = 'a';
constexpr wchar_t refresh_key = 'b';
constexpr char32_t escape = 0x1B;
constexpr char32_t rubout = 0x7F;
// Encloses what takes no room in a prompt.
constexpr char unseen = '\1';

void say(std::string_view text) {
  write_to(stdout, text);
  std::fflush(stdout);
}

// A key such as an arrow sends Escape and a letter, or Escape, `[` or `O`, numbers and a letter.
bool is_whole_sequence(std::string_view bytes) {
  if (bytes.size() < 2) return false;
  if (bytes[1] != '[' && bytes[1] != 'O') return true;
  return bytes.size() > 2 && (bytes.back() < '0' || bytes.back() > '?');
}

std::string in_columns(const std::vector<std::string>& words) {
  constexpr size_t most_listed = 200;
  const size_t count = std::min(words.size(), most_listed);
  size_t width = 0;
  for (size_t index = 0; index < count; ++index) {
    width = std::max(width, unicode::terminal_width(words[index]) + 2);
  }
  const size_t per_row = std::max<size_t>(terminal_size().columns / std::max<size_t>(width, 1), 1);
  std::string text;
  for (size_t index = 0; index < count; ++index) {
    text += words[index];
    const bool ends_row = (index + 1) % per_row == 0 || index + 1 == count;
    text += ends_row ? "\n" : std::string(width - unicode::terminal_width(words[index]), ' ');
  }
  return count == words.size() ? text : text + fmt::format("and {} more\n", words.size() - count);
}

std::string_view common_start(std::string_view first, std::string_view last) {
  size_t size =
      std::mismatch(first.begin(), first.end(), last.begin(), last.end()).first - first.begin();
  while (size < first.size() && utf8::is_continuation(first[size])) {
    --size;
  }
  return first.substr(0, size);
}

// So that pasted text cannot act on the terminal.
std::string without_controls(std::string_view text) {
  std::string safe;
  for (size_t offset = 0; offset < text.size();) {
    const char32_t letter = utf8::next(text, offset);
    const bool is_control = (letter < ' ' && letter != '\n' && letter != '\t') ||
                            (letter >= rubout && letter < U'\u00A0');
    utf8::append(safe, is_control ? U'\uFFFD' : letter);
  }
  return safe;
}

}  // namespace

CellEditor::CellEditor(Interpreter& vm, Notebook& notebook, CellHistory& history, bool has_color)
    : notebook_(notebook), history_(history), has_color_(has_color), keyboard_(vm) {
  // libedit writes and measures characters by the locale, and all our text is UTF-8.
  if (!std::setlocale(LC_CTYPE, "C.UTF-8")) std::setlocale(LC_CTYPE, "");
  editor_ = el_init("offside", stdin, stdout, stderr);
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(
      editor_, EL_PROMPT_ESC, +[](editline* editor) { return of(editor).prompt(); }, unseen);
  el_wset(
      editor_, EL_GETCFN,
      +[](editline* editor, wchar_t* key) { return of(editor).read_key(*key); });
  bind_keys();
}

CellEditor::~CellEditor() {
  el_end(editor_);
}

CellEditor& CellEditor::of(editline* editor) {
  void* self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<CellEditor*>(self);
}

template <auto action>
unsigned char CellEditor::on_key(editline* editor, wint_t) {
  CellEditor& self = of(editor);
  if constexpr (std::is_invocable_v<decltype(action), Draft&>) {
    (self.draft_.*action)();
  } else {
    (self.*action)();
  }
  self.fill_buffer();
  return CC_REFRESH;
}

void CellEditor::bind_keys() {
  struct Binding {
    unsigned char (*function)(editline*, wint_t);
    std::vector<const char*> keys;
  };
  const Binding bindings[] = {
      {on_key<&CellEditor::type>, {"a"}},
      {on_key<&CellEditor::do_nothing>,
       {"b", "^@", "^G", "^V", "^_", "\\e[2~", "\\e[5~", "\\e[6~", "\\e[Z"}},
      {on_key<&CellEditor::enter>, {"^J", "^M"}},
      {on_key<&CellEditor::complete>, {"^I"}},
      {on_key<&CellEditor::erase_or_leave>, {"^D"}},
      {on_key<&CellEditor::clear_screen>, {"^L"}},
      {on_key<&CellEditor::paste>, {"\\e[200~"}},
      {on_key<&CellEditor::up>, {"^P", "\\e[A", "\\eOA"}},
      {on_key<&CellEditor::down>, {"^N", "\\e[B", "\\eOB"}},
      {on_key<&CellEditor::search>, {"^R"}},
      {on_key<&Draft::break_line>, {"\\e^J", "\\e^M", "^O"}},
      {on_key<&Draft::left>, {"^B", "\\e[D", "\\eOD"}},
      {on_key<&Draft::right>, {"^F", "\\e[C", "\\eOC"}},
      {on_key<&Draft::word_left>, {"\\eb", "\\e[1;5D", "\\e[1;3D"}},
      {on_key<&Draft::word_right>, {"\\ef", "\\e[1;5C", "\\e[1;3C"}},
      {on_key<&Draft::home>, {"^A", "\\e[H", "\\eOH", "\\e[1~"}},
      {on_key<&Draft::end>, {"^E", "\\e[F", "\\eOF", "\\e[4~"}},
      {on_key<&Draft::erase_backward>, {"^H", "^?"}},
      {on_key<&Draft::erase_forward>, {"\\e[3~"}},
      {on_key<&Draft::cut_word_backward>, {"^W", "\\e^?", "\\e^H"}},
      {on_key<&Draft::cut_word_forward>, {"\\ed"}},
      {on_key<&Draft::cut_to_start>, {"^U"}},
      {on_key<&Draft::cut_to_end>, {"^K"}},
      {on_key<&Draft::paste_cut>, {"^Y"}},
      {on_key<&Draft::transpose>, {"^T"}},
  };
  for (const Binding& binding : bindings) {
    const std::string name = fmt::format("offside-{}", &binding - bindings);
    el_set(editor_, EL_ADDFN, name.c_str(), "", binding.function);
    for (const char* key : binding.keys) {
      el_set(editor_, EL_BIND, key, name.c_str(), nullptr);
    }
  }
}

// Gives 0 to make libedit return.
int CellEditor::read_key(wchar_t& key) {
  key = refresh_key;
  if (is_buffer_stale_) {
    is_buffer_stale_ = false;
    return 1;
  }
  if (ending_ != Ending::None) return is_buffer_wiped_ ? 0 : 1;
  last_key_ = keyboard_.read();
  if (last_key_ >= Keyboard::closed) {
    ending_ = last_key_ == Keyboard::closed        ? Ending::Leave
              : last_key_ == Keyboard::interrupted ? Ending::Cancel
                                                   : Ending::Redraw;
    // After Ctrl-Z, what is above the cursor is the shell's.
    if (last_key_ == Keyboard::resumed) return 0;
  } else if (!query_ || !edit_search(last_key_)) {
    const bool is_typing = sequence_.empty() && last_key_ >= ' ' && last_key_ != rubout;
    if (!sequence_.empty() || last_key_ == escape) utf8::append(sequence_, last_key_);
    if (is_whole_sequence(sequence_)) sequence_.clear();
    key = is_typing ? typing_key : static_cast<wchar_t>(last_key_);
  }
  return 1;
}

// False if the key ends the search, and is to do what it always does.
bool CellEditor::edit_search(char32_t key) {
  constexpr char32_t control = 0x1F;
  if (key == (U'R' & control)) return false;
  Draft query{*query_, query_->size()};
  if (key == rubout || key == (U'H' & control)) {
    query.erase_backward();
    recalled_ = history_.cells().size();
  } else if (key >= ' ') {
    utf8::append(query.text, key);
  } else {
    if (key == (U'G' & control)) recall(history_.cells().size());
    query_.reset();
    draft_.cursor = draft_.text.size();
    return false;
  }
  query_ = query.text;
  find_before(std::min(recalled_ + 1, history_.cells().size()));
  return true;
}

std::string CellEditor::cell_prompt() const {
  return fmt::format("In [{}]: ", notebook_.next_number());
}

std::string CellEditor::margin() const {
  return fmt::format("{:>{}}", "...: ", cell_prompt().size());
}

const char* CellEditor::prompt() {
  prompt_ = is_scrolled_ ? margin() : cell_prompt();
  if (query_)
    prompt_ = fmt::format("{} '{}': ", is_query_found_ ? "search" : "no match for", *query_);
  if (has_color_) {
    // libedit would drop an escape that came last.
    prompt_ = fmt::format("{0}{1}{0}{2}{0}{3}{0} ", unseen, escape_for(Tint::Prompt),
                          trim_end(prompt_), plain_escape);
  }
  return prompt_.c_str();
}

void CellEditor::fill_buffer() {
  const LineInfoW* buffer = el_wline(editor_);
  const auto size = static_cast<int>(buffer->lastchar - buffer->buffer);
  el_cursor(editor_, size);
  el_deletestr(editor_, size);
  is_buffer_wiped_ = ending_ != Ending::None;
  if (is_buffer_wiped_) return;

  // libedit cannot scroll, so it is given no more than the screen holds.
  const std::string later_margin = margin();
  const auto [rows, columns] = terminal_size();
  const std::string_view visible =
      draft_.window(rows - 1, columns - std::min(later_margin.size(), columns - 1));
  const size_t start = visible.data() - draft_.text.data();
  is_scrolled_ = start != 0;
  std::wstring shown;
  size_t cursor = 0;
  for (size_t offset = 0; offset < visible.size();) {
    shown += static_cast<wchar_t>(utf8::next(visible, offset));
    if (shown.back() == '\n') shown.append(later_margin.begin(), later_margin.end());
    if (start + offset == draft_.cursor) cursor = shown.size();
  }
  el_winsertstr(editor_, shown.c_str());
  el_cursor(editor_, static_cast<int>(cursor) - static_cast<int>(shown.size()));
}

void CellEditor::print_cell() const {
  const std::string code = highlight_code(without_controls(draft_.text), has_color_);
  std::string text;
  for (const std::string_view line : split_lines(code)) {
    text += tint(text.empty() ? cell_prompt() : margin(), Tint::Prompt, has_color_);
    text.append(line).append(1, '\n');
  }
  say(text);
}

std::optional<std::string> CellEditor::read() {
  draft_.replace("");
  recalled_ = history_.cells().size();
  do {
    ending_ = Ending::None;
    is_buffer_stale_ = true;
    is_scrolled_ = false;
    sequence_.clear();
    el_resize(editor_);
    say(std::exchange(interjection_, "") + "\x1b[?2004h");
    int count = 0;
    el_wgets(editor_, &count);
    say("\x1b[?2004l\r\x1b[J");
  } while (ending_ == Ending::Redraw);
  query_.reset();
  if (ending_ == Ending::Accept) draft_.replace(trim_end(clean_pasted(draft_.text)));
  if (ending_ == Ending::Cancel) draft_.text += "^C";
  print_cell();
  if (ending_ == Ending::Cancel) return "";
  if (ending_ != Ending::Accept) return std::nullopt;
  history_.add(draft_.text);
  return draft_.text;
}

void CellEditor::type() {
  std::string letter;
  utf8::append(letter, last_key_);
  draft_.insert(letter);
}

// A terminal that does not mark pastes gives them away by their speed. Pasted lines bring their own
// indentation, and a blank one may lie inside a block.
void CellEditor::enter() {
  const bool is_at_end = draft_.is_on_last_line();
  const bool is_blank = !draft_.is_on_first_line() && trim(draft_.line_so_far()).empty();
  if (is_at_end && !needs_more_lines(clean_pasted(draft_.text)) &&
      !(is_blank && keyboard_.has_more_of_block())) {
    ending_ = Ending::Accept;
  } else if (keyboard_.has_more()) {
    if (is_at_end) draft_.end();
    draft_.insert("\n");
  } else {
    draft_.break_line();
  }
}

void CellEditor::complete() {
  if (trim(draft_.line_so_far()).empty()) return draft_.indent();
  const Completions found = notebook_.complete(draft_.text, draft_.cursor);
  if (found.words.empty()) return;
  const std::string_view addition =
      common_start(found.words.front(), found.words.back()).substr(draft_.cursor - found.begin);
  draft_.insert(addition);
  if (!addition.empty() || found.words.size() == 1) return;
  interjection_ = in_columns(found.words);
  ending_ = Ending::Redraw;
}

void CellEditor::erase_or_leave() {
  if (draft_.text.empty()) ending_ = Ending::Leave;
  draft_.erase_forward();
}

void CellEditor::clear_screen() {
  interjection_ = "\x1b[H\x1b[2J";
  ending_ = Ending::Redraw;
}

void CellEditor::paste() {
  const std::string text = keyboard_.read_paste();
  draft_.insert(draft_.text.empty() ? clean_pasted(text) : text);
}

void CellEditor::recall(size_t index) {
  const std::vector<std::string>& cells = history_.cells();
  recalled_ = index;
  draft_.replace(index == cells.size() ? typed_ : cells[index]);
}

// Up and Down pass only through the cells that start with what had been typed.
void CellEditor::up() {
  const std::vector<std::string>& cells = history_.cells();
  const bool is_browsing = recalled_ < cells.size() && draft_.text == cells[recalled_];
  if (!draft_.is_on_first_line()) return draft_.up();
  if (!is_browsing) typed_ = draft_.text;
  for (size_t index = is_browsing ? recalled_ : cells.size(); index-- != 0;) {
    if (cells[index].starts_with(typed_) && cells[index] != draft_.text) return recall(index);
  }
}

void CellEditor::down() {
  const std::vector<std::string>& cells = history_.cells();
  if (!draft_.is_on_last_line()) return draft_.down();
  if (recalled_ == cells.size() || draft_.text != cells[recalled_]) return;
  size_t index = recalled_ + 1;
  while (index < cells.size() && !cells[index].starts_with(typed_)) {
    ++index;
  }
  recall(index);
}

void CellEditor::search() {
  if (query_) return find_before(recalled_);
  typed_ = draft_.text;
  recalled_ = history_.cells().size();
  query_ = "";
  is_query_found_ = true;
}

void CellEditor::find_before(size_t index) {
  const std::string query = query_.value_or("");
  is_query_found_ = false;
  while (index != 0 && !is_query_found_) {
    is_query_found_ = history_.cells()[--index].find(query) != std::string::npos;
  }
  if (is_query_found_) recall(index);
}

}  // namespace offside::cli
