# expect: missing-key 3:1
rooms = {1: "hall"}
rooms["1"]
