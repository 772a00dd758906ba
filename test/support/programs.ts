/** Minimize x + y with x·y ≥ 1 and x ≥ 2, which gives 2.5 at (2, 0.5). */
export const PLAIN_PROGRAM = `2
2
2 -1
1 1
0 1 1 2 -1
1 1 1 1 1
2 1 2 2 1
0 2 1 1 2
1 2 1 1 1
`;
