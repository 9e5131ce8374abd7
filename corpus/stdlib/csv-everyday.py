import csv
import io

file = io.StringIO()
writer = csv.DictWriter(file, ["name", "note"])
writer.writeheader()
writer.writerows([{"name": "a,b", "note": 'say "hi"\nagain'}, {"name": 1.5}])
print(repr(file.getvalue()))
file.seek(0)
print(list(csv.DictReader(file)))
print(list(csv.reader(['1; "a"', ""], delimiter=";", skipinitialspace=True, quoting=csv.QUOTE_NONNUMERIC)))
print(csv.Sniffer().sniff("a;b\n1;2\n").delimiter, csv.Sniffer().has_header("age,size\n1,2\n3,4\n"))
