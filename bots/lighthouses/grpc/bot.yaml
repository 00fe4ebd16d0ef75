# Debian's python3-grpcio and python3-protobuf belong to this interpreter.
run: /usr/bin/python3 main.py
protocol: grpc
