"""Reads xlsx, xls and ods workbooks, with all that makes a cell other than it seems."""
