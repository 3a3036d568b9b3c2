"""Games and results as plain tables, in a workbook or a folder of CSV files."""
