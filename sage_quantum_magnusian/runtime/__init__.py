"""What every computation needs while it runs: limits, progress, checks and files. No Sage."""
