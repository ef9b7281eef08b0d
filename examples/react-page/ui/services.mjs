import { Component, Suspense, createContext, createElement as h, use, useMemo } from 'react';

const Services = createContext(null);

/** Shows why a service could not be linked. React has no hook for this. */
class Boundary extends Component {
  state = { error: null };

  static getDerivedStateFromError(error) {
    return { error };
  }

  render() {
    return this.state.error ? h('pre', { role: 'alert' }, this.state.error.message) : this.props.children;
  }
}

/** Gives its children the services of a container, or of a scope. */
export function ServiceProvider({ container, children }) {
  // `use` needs the same promise at every render.
  const link = useMemo(() => {
    const promises = new Map();
    return (code) => promises.get(code) ?? promises.set(code, container.get(code)).get(code);
  }, [container]);
  return h(Services, { value: link }, h(Boundary, null, h(Suspense, { fallback: h('p', null, 'Loading…') }, children)));
}

/** The value of a code. The component is suspended until it is linked. */
export function useService(code) {
  const link = use(Services);
  if (!link) throw new Error(`useService('${code}') needs a ServiceProvider above it`);
  return use(link(code));
}
