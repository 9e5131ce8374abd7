# expect: unexpected-token 2:7
break if done
