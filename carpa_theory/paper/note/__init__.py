"""The ledger's findings as a report."""
