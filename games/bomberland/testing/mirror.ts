const STEPS = { up: [0, 1], down: [0, -1], left: [-1, 0], right: [1, 0] };

/** Keeps a client's copy of the state, with none of the rules' code. */
export function applyTick(state, { tick, events }) {
  const indexAt = (x, y) => state.entities.findIndex((entity) => entity.x === x && entity.y === y);
  const put = (entity) => {
    const index = indexAt(entity.x, entity.y);
    state.entities[index < 0 ? state.entities.length : index] = entity;
  };
  state.tick = tick;
  for (const event of events) {
    if (event.type === "unit_state") state.unit_state[event.data.unit_id] = event.data;
    else if (event.type === "entity_spawned") put(event.data);
    else if (event.type === "entity_state") put(event.updated_entity);
    else if (event.type === "entity_expired") state.entities.splice(indexAt(...event.data), 1);
    else if (event.data.type === "move") {
      const unit = state.unit_state[event.data.unit_id];
      const coordinates = unit.coordinates.map((value, axis) => value + STEPS[event.data.move][axis]);
      state.unit_state[unit.unit_id] = { ...unit, coordinates };
    }
  }
}
