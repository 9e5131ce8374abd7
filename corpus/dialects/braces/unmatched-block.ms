// expect: unmatched-block 4:1
// expect: unmatched-block 5:1
// expect: unmatched-block 6:14
}
else print(1);
function f() {
  return 1;
