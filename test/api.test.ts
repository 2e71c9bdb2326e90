// These tests share one TypeScript program, so they run as one file. The order is fixed, because
// the compiler prints the members of a union in the order in which it first met them.
import './source/reference'
import './source/api-report'
import './source/browser-versions'
