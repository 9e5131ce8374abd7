# expect: missing-module 2:1
import maths
