// Searches of an adjacency matrix a[i][j], in which a link either way joins two areas.

// The number of steps from one area to each of the others; Infinity if there is no route.
function stepsFrom(a, start) {
  const steps = a.map(() => Infinity), queue = [start];
  steps[start] = 0;
  for (const i of queue) {
    for (let j = 0; j < a.length; j++) {
      if (steps[j] < Infinity || !(a[i][j] || a[j][i])) continue;
      steps[j] = steps[i] + 1;
      queue.push(j);
    }
  }
  return steps;
}

function countComponents(a) {
  let unseen = range(a.length), count = 0;
  for (; unseen.length; count++) {
    const steps = stepsFrom(a, unseen[0]);
    unseen = unseen.filter((i) => steps[i] === Infinity);
  }
  return count;
}
