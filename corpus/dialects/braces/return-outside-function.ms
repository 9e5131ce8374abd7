// expect: return-outside-function 2:1
return 1;
