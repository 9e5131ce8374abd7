// None where a value was needed, and where it came from.

#include <algorithm>

#include "explain/causes.hpp"
#include "runtime/types/dict.hpp"
#include "runtime/types/module.hpp"
#include "runtime/types/native_function.hpp"
#include "runtime/types/str.hpp"

namespace offside::causes {
namespace {

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// The function that a call has run, as far as can be told now.
Value callee_of(const Scene& scene, const tree::Call& call) {
  if (const Value found = scene.look_up(*call.callee)) return found;
  const auto* method = call.callee->try_as<tree::Attribute>();
  const Value object = method ? scene.look_up(*method->object) : Value();
  if (!object) return {};
  return find_in_type(scene.vm, scene.vm.type_of(object), scene.vm.intern(method->name.text));
}

void blame_function(const Scene& scene, const Code* code, Explanation& found) {
  if (!can_quote(code->script)) return;
  const ProgramText text(code->script->source(), true);
  const tree::Def* definition = text.definition_at(code->unit->span);
  if (!definition) return;
  bool returns_value = false;
  for_each_in_scope(definition->body, [&](const tree::Node& node) {
    returns_value = returns_value || (node.is<tree::Return>() && node.as<tree::Return>().value);
  });
  const std::string subject = fmt::format("`{}`, defined on {},", definition->name.text,
                                          place_of(scene, code, definition->span));
  if (returns_value) {
    if (can_reach_end(definition->body))
      found.notes.push_back(subject + " gives None when it reaches its end without a `return`");
    return;
  }
  found.notes.push_back(subject + " has no `return` with a value, so it gives None");
  const auto* last = definition->body.back()->try_as<tree::ExpressionStatement>();
  found.help.push_back(
      last && is_call_of(last->value, "print")
          ? "`print` only shows a value; to hand it to the caller, use `return`"
          : fmt::format("end `{}` with `return` and its result", definition->name.text));
}

bool defines(const ProgramText& text, std::string_view name) {
  const std::vector<const tree::Node*> all = text.find_all(tree::Kind::Def);
  return std::any_of(all.begin(), all.end(), [&](const auto* node) {
    return node->template as<tree::Def>().name.text == name;
  });
}

void blame_method(const Scene& scene, const tree::Call& call, Explanation& found) {
  const auto& method = call.callee->as<tree::Attribute>();
  const std::string_view name = method.name.text;
  const std::string object = scene.text.quote(method.object->span);
  const Value receiver = scene.look_up(*method.object).or_none();
  const bool is_from_re = object == "re" || scene.vm.type_name(receiver) == "re.Pattern";
  // After `items = items.sort()` the list is gone, and the method's name is all there is to go by.
  const bool is_built_in = receiver.is_none() ? !defines(scene.text, name)
                                              : !scene.vm.type_of(receiver)->has(Type::is_class);
  if (is_from_re && is_among(name, {"match", "search", "fullmatch"})) {
    found.notes.push_back(fmt::format("`{}` gives None when the pattern does not match", name));
  } else if (receiver.is<Dict>() && is_built_in && name == "get" && call.arguments.size() == 1) {
    found.notes.emplace_back("`get` gives None for a key that the dict does not have");
  } else if (object == "random" && name == "shuffle") {
    found.notes.emplace_back("`random.shuffle` changes the list itself, and gives None");
    found.help.emplace_back("call it on a line of its own, and then use the list");
  } else if (is_built_in && !receiver.is<Module>() &&
             is_among(name, {"sort", "reverse", "append", "extend", "insert", "remove", "clear",
                             "update", "add", "discard"})) {
    found.notes.push_back(fmt::format("`.{}()` changes `{}` itself, and gives None", name, object));
    found.help.push_back(
        name == "sort" ? fmt::format("call it on a line of its own, or use `sorted({})`", object)
                       : "call it on a line of its own, without using its result");
  }
}

void blame_call(const Scene& scene, const tree::Call& call, Explanation& found) {
  const Value callee = callee_of(scene, call);
  if (callee && callee.is<Function>() &&
      !callee.as<Function>()->routine->code->script->is_library())
    return blame_function(scene, callee.as<Function>()->routine->code, found);
  if (call.callee->is<tree::Attribute>()) return blame_method(scene, call, found);
  if (!callee && is_call_of(&call, "print"))
    found.notes.emplace_back("`print` shows its arguments, and gives None");
}

}  // namespace

Finding none_used(const Scene& scene) {
  for (const Operand* suspect : scene.suspects()) {
    if (!suspect->value.is_none()) continue;
    Explanation found{&kinds::none_used};
    const tree::Expression* source = suspect->node;
    if (const auto origin = scene.origin_of(*suspect)) {
      source = origin->value;
      found.notes.push_back(fmt::format("`{}` became None on line {}: `{}`", suspect->text,
                                        scene.text.row_of(origin->span),
                                        scene.text.quote(origin->statement->span)));
    }
    if (source && source->is<tree::Call>()) blame_call(scene, source->as<tree::Call>(), found);
    return found;
  }
  return std::nullopt;
}

}  // namespace offside::causes
