"""Lists every native type, and tries each of its methods to find those that change something.

Prints JSON: the changes, as [type, method, object, statement], and the types that have no sample.
"""

import functools
import itertools
import json
import sys
import types
import warnings

import samples
import state

MADE_BY_CLASS_STATEMENT = 1 << 9
ATTRIBUTE_KINDS = (types.GetSetDescriptorType, types.MemberDescriptorType)
ARGUMENT_LISTS = [chosen for count in range(3)
                  for chosen in itertools.product(samples.ARGUMENTS, repeat=count)]


@functools.cache
def maker_of(expression):
    return eval(f"lambda: {expression}", vars(samples))


def make(expression):
    return maker_of(expression)()


def native_types(root=object):
    found = [] if root.__flags__ & MADE_BY_CLASS_STATEMENT else [root]
    for derived in type.__subclasses__(root):
        found += native_types(derived)
    return found


def with_iterators(expressions):
    """Adds the views and iterators that the objects give, since their types are in no module."""
    forms = ["{}.keys()", "{}.values()", "{}.items()", "iter({})", "reversed({})"]
    known = {type(make(expression)) for expression in expressions}
    for expression in expressions:
        for derived in [form.format(expression) for form in forms]:
            try:
                kind = type(make(derived))
            except Exception:
                continue
            if kind not in known:
                known.add(kind)
                expressions.append(derived)
    return expressions


def sample_by_calling(kind):
    for arguments in ARGUMENT_LISTS:
        expression = (f"__import__({kind.__module__!r}).{kind.__name__}({', '.join(arguments)})"
                      if kind.__module__ != "builtins" or hasattr(__builtins__, kind.__name__)
                      else f"types.{kind.__name__}({', '.join(arguments)})")
        try:
            if type(make(expression)) is kind:
                return [expression]
        except Exception:
            pass
    return []


def attempts(kind, name):
    """Yields statements about `x`, each with a function that does the same."""
    if isinstance(vars(kind)[name], ATTRIBUTE_KINDS):
        yield f"del x.{name}", lambda x: delattr(x, name)
        for value in samples.ARGUMENTS:
            yield f"x.{name} = {value}", lambda x: setattr(x, name, make(value))
        return
    for arguments in ARGUMENT_LISTS:
        yield (f"type(x).{name}({', '.join(['x', *arguments])})",
               lambda x: getattr(type(x), name)(x, *map(make, arguments)))


def state_after(expression, action):
    """Returns None if the action does not fit the method."""
    subject = make(expression)
    try:
        action(subject)
    except TypeError:
        return None
    except Exception:
        pass
    return state.describe(subject, {})


def changes_by(expression, owner, name):
    """Returns up to two statements that change the object in different ways."""
    found = {state_after(expression, id): None}
    fitting = 0
    for statement, action in attempts(owner, name):
        if (after := state_after(expression, action)) is None:
            continue
        # What is not repeatable, such as `seed()`, cannot be compared with a fresh run.
        if after not in found and after == state_after(expression, action):
            found[after] = statement
        fitting += 1
        if len(found) > 2 or fitting > 30:
            break
    return list(found.values())[1:]


def members_to_try(kind):
    for owner in kind.__mro__:
        if owner is object:
            yield from [(owner, "__setattr__"), (owner, "__delattr__")]
        elif owner is kind or not issubclass(kind, BaseException):
            yield from [(owner, name) for name, member in vars(owner).items()
                        if (callable(member) or isinstance(member, ATTRIBUTE_KINDS))
                        and name != "__new__"]


def main():
    warnings.simplefilter("ignore")
    for name in sys.builtin_module_names:
        __import__(name)
    expressions = with_iterators(samples.SAMPLES)
    sampled = {type(make(expression)) for expression in expressions}
    unsampled = []
    for kind in native_types():
        if kind not in sampled:
            expressions += (made := sample_by_calling(kind))
            unsampled += [kind.__name__] * (not made)
    changes = [[type(make(expression)).__name__, name, expression, statement]
               for expression in expressions
               for owner, name in members_to_try(type(make(expression)))
               for statement in changes_by(expression, owner, name)]
    print(json.dumps({"changes": changes, "unsampled": sorted(set(unsampled))}))


main()
