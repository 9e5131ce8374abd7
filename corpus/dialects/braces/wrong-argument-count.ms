function pair(a, b) { return a; }
pair(1);
