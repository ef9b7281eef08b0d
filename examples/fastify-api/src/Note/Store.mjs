export default class Store {
  #notes = new Map();
  #lastId = 0;

  get size() {
    return this.#notes.size;
  }

  ownedBy(owner) {
    return [...this.#notes.values()].filter((note) => note.owner === owner);
  }

  add(owner, text) {
    const note = { id: ++this.#lastId, owner, text };
    this.#notes.set(note.id, note);
    return note;
  }

  remove(owner, id) {
    return this.#notes.get(id)?.owner === owner && this.#notes.delete(id);
  }
}
