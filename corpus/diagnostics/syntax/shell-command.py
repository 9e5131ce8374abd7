# expect: shell-command 2:1
pip install requests
