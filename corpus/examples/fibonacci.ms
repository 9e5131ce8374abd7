// Each call of make_adder makes a function that remembers its own `step`.
function make_adder(step) {
  function add(n) { return n + step; }
  return add;
}

function fibonacci(n) {
  if (n < 2) return n;
  return fibonacci(n - 1) + fibonacci(n - 2);
}

add_five = make_adder(5);
n = 0;
while (n <= 20) {
  print("fibonacci(" + n + ") = " + fibonacci(n));
  n = add_five(n);
}
