# expect: raised-exception 2:1
raise KeyError("indices must be unhashable type: 'list'")
