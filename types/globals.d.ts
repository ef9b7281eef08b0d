// A compilation with neither the DOM's types nor Node's has no `URL`. Where it has one, this adds nothing to it.
interface URL {}
