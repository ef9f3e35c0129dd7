"""The ledger's findings as documents."""
