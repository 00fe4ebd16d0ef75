run: python3 main.py
