"""The protocol's message classes, made at start-up so that the example needs no protoc."""
from types import SimpleNamespace

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

# Fields are numbered from 1 in this order.
FIELDS = {
    "NewPlayer": "name:string serverAddress:string",
    "PlayerID": "PlayerID:int32",
    "Position": "X:int32 Y:int32",
    "MapRow": "Row:int32[]",
    "Lighthouse": "Position:Position Owner:int32 Energy:int32 Connections:Position[] HaveKey:bool",
    "NewPlayerInitialState": "PlayerID:int32 PlayerCount:int32 Position:Position Map:MapRow[] Lighthouses:Lighthouse[]",
    "PlayerReady": "Ready:bool",
    "NewTurn": "Position:Position Score:int32 Energy:int32 View:MapRow[] Lighthouses:Lighthouse[]",
    "NewAction": "Action:int32 Destination:Position Energy:int32",
}
PASS, MOVE, ATTACK, CONNECT = range(4)


def load() -> SimpleNamespace:
    file = descriptor_pb2.FileDescriptorProto(name="lighthouses.proto", syntax="proto3")
    for message_name, fields in FIELDS.items():
        message = file.message_type.add(name=message_name)
        for number, text in enumerate(fields.split(), 1):
            name, kind = text.rstrip("[]").split(":")
            field = message.field.add(name=name, number=number)
            field.label = field.LABEL_REPEATED if text.endswith("[]") else field.LABEL_OPTIONAL
            if kind in FIELDS:
                field.type, field.type_name = field.TYPE_MESSAGE, f".{kind}"
            else:
                field.type = getattr(field, f"TYPE_{kind.upper()}")
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    make = getattr(message_factory, "GetMessageClass", None) or message_factory.MessageFactory(pool).GetPrototype
    return SimpleNamespace(**{name: make(pool.FindMessageTypeByName(name)) for name in FIELDS})


pb = load()
