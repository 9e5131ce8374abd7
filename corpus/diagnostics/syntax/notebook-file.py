# flags: --errors=json lesson.ipynb
# expect: notebook-file 1:1
