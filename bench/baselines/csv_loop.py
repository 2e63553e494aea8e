"""What one would write to read a log's times: csv.reader and datetime.fromisoformat."""
import csv
import sys
from datetime import datetime

with open(sys.argv[1], newline="") as file:
    rows = csv.reader(file)
    next(rows)
    times = [datetime.fromisoformat(row[0]) for row in rows]
print(len(times))
