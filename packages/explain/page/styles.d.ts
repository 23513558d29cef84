// A style sheet is imported only so that the bundler gathers it.
declare module '*.css';
