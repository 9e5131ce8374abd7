print(1 + 2 * 3, (1 + 2) * 3, 7 / 2, 6 / 2, 10 - 3 - 2, -7 % 3, - -2, 1.5e2, .5);
print(1 < 2, 2 <= 1, "a" < "b", 1 == 1.0, 1 != 1, 3 > 2 == true, 2 >= 2);
print(!true, !0, true && false, false || true, false && missing, true || missing);
print("a" + "b", "n = " + 4, 'it\'s', "tab\there");
