// A thread's numbered pieces of work. It takes them from the front, and threads that have finished their own take from the
// back. A queue is four words: how many pieces have been asked for at each end, the first piece, and the end.

/** No thread may be using it. */
export function fillQueue(queue: usize, first: i32, end: i32): void {
  store<u64>(queue, 0);
  store<i32>(queue, first, 8);
  store<i32>(queue, end, 12);
}

/** A piece that no other thread will get; −1 if none is left. */
export function claim(queue: usize, isOwner: bool): i32 {
  const asked = atomic.add<u64>(queue, isOwner ? 1 : 0x100000000);
  const front = load<i32>(queue, 8) + <i32>asked;
  const back = load<i32>(queue, 12) - 1 - <i32>(asked >> 32);
  return front > back ? -1 : isOwner ? front : back;
}
