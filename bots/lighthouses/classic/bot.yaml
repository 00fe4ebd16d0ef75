run: python3 main.py
protocol: classic
