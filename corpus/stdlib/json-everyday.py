import json

value = {"b": [1, 2.5, None, True], "é": {"🐍": "a\"\n"}, 3: (), "big": 10**20}
print(json.dumps(value))
print(json.dumps({"b": [1, {}], "a": "é"}, indent=2, sort_keys=True, ensure_ascii=False))
print(json.loads(json.dumps(value)), json.loads(b" [1e3, -0, NaN] "))
print(json.dumps({1j}, default=repr), json.loads('{"a": 1.5}', object_pairs_hook=list, parse_float=str))
for text in ("", "[1,]", '{"é" 1}', '"a', "1 2", "{'a': 1}"):
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        print(error)
loop = []
loop.append(loop)
for wrong in ({"a": [{1}]}, loop):
    try:
        json.dumps(wrong)
    except (TypeError, ValueError) as error:
        print(error, error.__notes__)
