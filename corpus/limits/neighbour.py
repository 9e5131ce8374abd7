GREETING = "imported"
