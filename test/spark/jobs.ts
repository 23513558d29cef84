export function jobTests() {}
