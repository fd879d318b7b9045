//! Text algorithms. They know nothing of rows, keys or handles.
