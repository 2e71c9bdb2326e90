// Plain `tsc` cannot read these files. An app has vue-tsc, which can.
declare module '*.vue' {
  const component: import('vue').DefineComponent
  export default component
}
