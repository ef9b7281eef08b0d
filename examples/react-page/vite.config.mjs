import latelink from 'latelink/vite';

export default { plugins: [latelink()] };
