x = "global";
function shadow() { x = "local"; return x; }
function outer(a) {
  function middle(b) {
    function inner(c) { return a + b + c; }
    return inner;
  }
  a = a * 100;
  return middle;
}
function nothing() { return; }
print(shadow(), x, outer(1)(20)(3), nothing(), nothing);
