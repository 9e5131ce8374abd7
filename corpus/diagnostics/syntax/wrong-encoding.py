# coding: utf-9
# expect: wrong-encoding 1:11
