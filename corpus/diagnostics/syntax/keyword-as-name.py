# expect: keyword-as-name 2:1
class = "7b"
