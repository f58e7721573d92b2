"""The report and the workbook: one content, in two forms."""
