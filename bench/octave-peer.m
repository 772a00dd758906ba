% Times Octave on the problems in the JSON file named by LOOPWRIGHT_PROBLEMS, and prints JSON.
pkg load control
warning('off', 'all');

function result = timed(runs, action)
  action();
  for k = 1:runs
    start = tic;
    value = action();
    seconds(k) = toc(start);
  end
  result = struct('seconds', median(seconds), 'value', value);
end

function gamma = synthesized(P, measurements, controls)
  K = hinfsyn(P, measurements, controls, 'method', 'opt', 'gmax', 100, 'tolgam', 1e-5);
  gamma = norm(lft(P, K), Inf, 1e-9);
end

p = jsondecode(fileread(getenv('LOOPWRIGHT_PROBLEMS')));
loop = ss(p.loop.A, p.loop.B, p.loop.C, p.loop.D);
plant = ss(p.plant.A, p.plant.B, p.plant.C, p.plant.D);
results.product = timed(p.runs, @() (p.factor * p.factor)(1, 1));
results.eigenvalues = timed(p.runs, @() max(abs(eig(p.square))));
results.norm = timed(p.runs, @() norm(loop, Inf, 1e-9));
results.synthesis = timed(p.runs, @() synthesized(plant, p.measurements, p.controls));
disp(jsonencode(results));
