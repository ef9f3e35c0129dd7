"""Speed and memory targets, each as a ratio measured within one run."""
