"""Cases from a CSV file or a workbook."""
