function sign(n) {
  if (n < 0) return "negative";
  else if (n == 0) { return "zero"; }
  else return "positive";
}
print(sign(-1), sign(0), sign(1));
if (true) if (false) print("no"); else print("the else belongs to the nearer if");
{ ; { inner = "blocks make no scope"; } }
print(inner);
