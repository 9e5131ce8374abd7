// The traceback: frames, the exception's own lines, and the chains and groups around them.

#include "explain/report.hpp"

#include <algorithm>

#include "diagnostics/place.hpp"
#include "explain/excerpt.hpp"
#include "explain/suggestions.hpp"
#include "runtime/compilation.hpp"
#include "runtime/native.hpp"
#include "runtime/types/frame_object.hpp"
#include "runtime/types/sequence.hpp"

namespace offside {
namespace {

using Detail = Exception::Detail;

constexpr size_t repeats_shown = 3;
constexpr size_t max_group_width = 15;
constexpr size_t max_group_depth = 10;

struct ChosenStyle : Object {
  RenderOptions options;
};

std::string indented(std::string_view text, std::string_view margin) {
  std::string result;
  while (!text.empty()) {
    const size_t size = std::min(text.find('\n'), text.size() - 1) + 1;
    result.append(margin).append(text.substr(0, size));
    text.remove_prefix(size);
  }
  return result;
}

class Report {
 public:
  Report(Interpreter& vm, const RenderOptions& options) : vm_(vm), options_(options) {}

  std::string render(const Exception* exception) {
    add_chain(exception);
    return std::move(text_);
  }

 private:
  void add_chain(const Exception* last);
  void add_exception(const Exception* exception);
  void add_group(const Exception* group, const Tuple* members);
  void add(std::string_view lines, char margin = '|');

  std::string frames_of(const Exception* exception);
  std::string frame_entry(const Traceback* entry) const;
  std::string own_lines(const Exception* exception);
  std::string syntax_error_lines(const Exception* exception, std::string type);
  std::string notes_of(const Exception* exception);
  std::string safely(Result<const Str*> text, std::string_view fallback);
  const Tuple* members_of(const Exception* exception);
  bool is_new(const Exception* exception);

  Interpreter& vm_;
  RenderOptions options_;
  std::string text_;
  Vector<Value> seen_;
  size_t depth_ = 0;
  // Whether the last member of a group still needs its closing rule; a nested group draws it.
  bool needs_closing_ = false;
};

std::string Report::safely(Result<const Str*> text, std::string_view fallback) {
  if (text) return std::string((*text)->view());
  take_raised(vm_);
  return std::string(fallback);
}

bool Report::is_new(const Exception* exception) {
  if (!exception || std::find(seen_.begin(), seen_.end(), exception) != seen_.end()) return false;
  seen_.push_back(vm_.heap, exception);
  return true;
}

void Report::add(std::string_view lines, char margin) {
  text_ += depth_ == 0 ? std::string(lines)
                       : indented(lines, fmt::format("{:{}}{} ", "", 2 * depth_, margin));
}

std::string Report::frame_entry(const Traceback* entry) const {
  const Code* code = entry->frame->routine->code;
  std::string text =
      fmt::format("  {}, line {}, in {}\n", name_source(code->path(), options_.color),
                  paint(std::to_string(entry->row()), Ink::Place, options_.color),
                  paint(code->name(vm_)->view(), Ink::Place, options_.color));
  if (code->script->is_quotable)
    text += render_excerpt(code->script->source(), code->span_of(entry->instruction), options_);
  return text;
}

std::string Report::frames_of(const Exception* exception) {
  std::vector<const Traceback*> entries;
  for (const Traceback* entry = exception->traceback; entry; entry = entry->next) {
    if (!entry->frame->routine->code->script->is_library()) entries.push_back(entry);
  }
  const Value asked = find_in_sys(vm_, "tracebacklimit");
  const size_t limit = asked.is_small_int() ? std::max<int64_t>(asked.as_small_int(), 0) : SIZE_MAX;
  const auto is_same_line = [&](const Traceback* left, const Traceback* right) {
    const Code* first = left->frame->routine->code;
    const Code* second = right->frame->routine->code;
    return left->row() == right->row() && first->path() == second->path() &&
           first->name(vm_) == second->name(vm_);
  };
  std::string text;
  for (size_t begin = entries.size() - std::min(limit, entries.size()), end = begin;
       begin < entries.size(); begin = end) {
    while (end < entries.size() && is_same_line(entries[begin], entries[end])) {
      if (end - begin < repeats_shown) text += frame_entry(entries[end]);
      ++end;
    }
    if (end - begin <= repeats_shown) continue;
    const size_t folded = end - begin - repeats_shown;
    text +=
        fmt::format("  [Previous line repeated {} more time{}]\n", folded, folded == 1 ? "" : "s");
  }
  return text;
}

std::string Report::syntax_error_lines(const Exception* exception, std::string type) {
  if (const SyntaxReport* report = syntax_report_of(exception);
      report && options_.style != ErrorStyle::Python) {
    return render_diagnostics(report->script->source(), *report->diagnostics, options_);
  }
  const auto text = [&](Detail which) -> std::optional<std::string> {
    const Value value = exception->detail(which).or_none();
    if (value.is_none()) return std::nullopt;
    return safely(to_str(vm_, value), "");
  };
  const auto number = [&](Detail which) -> std::optional<int64_t> {
    const Value value = exception->detail(which);
    if (!value.is_small_int()) return std::nullopt;
    return value.as_small_int();
  };
  return render_syntax_error(
      {std::move(type), text(Detail::Message).value_or(""), text(Detail::Filename),
       text(Detail::Text), number(Detail::Row), number(Detail::Column), number(Detail::EndRow),
       number(Detail::EndColumn)},
      options_.color);
}

std::string Report::notes_of(const Exception* exception) {
  const Result<Value> notes = find_attribute(vm_, exception, "__notes__");
  if (!notes)
    return fmt::format("Ignored error getting __notes__: {}\n",
                       safely(repr(vm_, take_raised(vm_)), "<__notes__ repr() failed>"));
  if (!*notes || notes->is_none()) return "";
  if (!notes->is<List>() && !notes->is<Tuple>())
    return safely(repr(vm_, *notes), "<__notes__ repr() failed>") + '\n';
  std::string text;
  for (const Value note : items_of(*notes)) {
    text += safely(to_str(vm_, note), "<note str() failed>") + '\n';
  }
  return text;
}

std::string Report::own_lines(const Exception* exception) {
  std::string type = qualified_name_of(vm_, vm_.type_of(exception));
  if (vm_.type_of(exception)->is_subtype_of(vm_.type(errors::SyntaxError))) {
    return syntax_error_lines(exception, std::move(type)) + notes_of(exception);
  }
  const std::string message =
      safely(to_str(vm_, exception), "<exception str() failed>") + suggestion_for(vm_, exception);
  std::string text = paint(type, Ink::Type, options_.color);
  if (!message.empty()) text += ": " + paint(message, Ink::Message, options_.color);
  return text + '\n' + notes_of(exception);
}

// Null unless it is an exception group.
const Tuple* Report::members_of(const Exception* exception) {
  const Values mro = vm_.type_of(exception)->mro->view();
  const auto is_group = [&](Value type) {
    return qualified_name_of(vm_, type.as<Type>()) == "BaseExceptionGroup";
  };
  if (std::none_of(mro.begin(), mro.end(), is_group)) return nullptr;
  const Result<Value> members = get_attribute(vm_, exception, "exceptions");
  if (!members) take_raised(vm_);
  return members ? members->try_as<Tuple>() : nullptr;
}

void Report::add_group(const Exception* group, const Tuple* members) {
  if (depth_ > max_group_depth)
    return add(fmt::format("... (max_group_depth is {})\n", max_group_depth));
  const bool is_outermost = depth_ == 0;
  if (is_outermost) ++depth_;
  if (const std::string frames = frames_of(group); !frames.empty()) {
    add("Exception Group Traceback (most recent call last):\n", is_outermost ? '+' : '|');
    add(frames);
  }
  add(own_lines(group));
  const size_t count = std::min(members->size, max_group_width + 1);
  for (size_t index = 0; index < count; ++index) {
    needs_closing_ = index + 1 == count;
    const bool is_cut = index == max_group_width;
    text_ += fmt::format("{:{}}{}+---------------- {} ----------------\n", "", 2 * depth_,
                         index == 0 ? "+-" : "  ", is_cut ? "..." : std::to_string(index + 1));
    ++depth_;
    if (is_cut) {
      const size_t left = members->size - max_group_width;
      add(fmt::format("and {} more exception{}\n", left, left == 1 ? "" : "s"));
    } else if (const auto* member = members->at(index).try_as<Exception>()) {
      add_chain(member);
    }
    if (index + 1 == count && std::exchange(needs_closing_, false)) {
      text_ += fmt::format("{:{}}+------------------------------------\n", "", 2 * depth_);
    }
    --depth_;
  }
  if (is_outermost) depth_ = 0;
}

void Report::add_exception(const Exception* exception) {
  if (const Tuple* members = members_of(exception)) return add_group(exception, members);
  if (const std::string frames = frames_of(exception); !frames.empty())
    add("Traceback (most recent call last):\n" + frames);
  add(own_lines(exception));
}

void Report::add_chain(const Exception* last) {
  is_new(last);
  Vector<const Exception*> chain;
  for (const Exception* link = last; link;) {
    chain.push_back(vm_.heap, link);
    link = is_new(link->cause)                                  ? link->cause
           : !link->suppresses_context && is_new(link->context) ? link->context
                                                                : nullptr;
  }
  for (size_t index = chain.size() - 1; index != 0; --index) {
    const bool needs_closing = needs_closing_;
    add_exception(chain[index]);
    needs_closing_ = needs_closing;
    add(chain[index - 1]->cause == chain[index]
            ? "\nThe above exception was the direct cause of the following exception:\n\n"
            : "\nDuring handling of the above exception, another exception occurred:\n\n");
  }
  add_exception(last);
}

}  // namespace

std::string report_exception(Interpreter& vm, const Exception* exception,
                             const RenderOptions& options) {
  return Report(vm, options).render(exception);
}

RenderOptions render_options_of(Interpreter& vm) {
  return vm.singleton<ChosenStyle>()->options;
}

void set_render_options(Interpreter& vm, const RenderOptions& options) {
  vm.edit(vm.singleton<ChosenStyle>()).options = options;
}

}  // namespace offside
