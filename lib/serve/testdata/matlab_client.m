function matlab_client(command, useJava)
  % Drives the MATLAB client as a user would. clients_test.ts runs it beside a copy of the client.
  server = Beam20q(command, useJava);

  % A coherent radio in its own tiny units. The wrong conjugate would find -20 degrees.
  h = 1e-14i * exp(1i * pi * (0:15)' * sind(20)) / 4;
  scenario = struct('method', 'weighted', 'antennas', 16, 'range', [-50 50], 'deadElements', {{}});
  aligner = server.createAligner(scenario, struct('noiseFloorDb', -300, 'record', true));
  server.call('reset', aligner, 'alpha', 1e-14i);
  while ~server.call('done', aligner)
    server.call('observe', aligner, 'y', server.call('nextBeam', aligner)' * h);
  end
  assert(server.call('estimate', aligner), 20, 0.5);
  assert(size(getfield(server.call('trace', aligner), {10}, 'beam')), [16 1]);
  try
    server.createAligner(struct('method', 'é"\'));
    error('it was not refused');
  catch refusal
    assert(strncmp(refusal.message, 'Cannot use method "é\"\\"', 25));
    assert(server.refusalCode, 'invalid-value');
  end

  peer = server.createAligner(struct('method', 'sweep', 'peerAntennas', 8, 'turns', [0 1 1]), struct('end', 'peer'));
  assert(server.call('isSending', peer) && numel(server.call('nextBeam', peer)) == 8);
  server.call('sent', peer);
  assert(~server.call('isSending', peer));

  powers = -80 - (0:2) + 20 * (mod((0:59)', 3) == 0:2);
  selector = server.createSelector(struct('measurements', powers, 'pilots', 3));
  readings = [NA, -60, -Inf];
  while ~server.call('done', selector)
    server.call('observePower', selector, 'db', readings(server.call('nextProbe', selector)));
  end
  assert(server.call('best', selector), 2);

  results = server.sweep(struct('method', {{'sweep', 'lws'}}, 'antennas', 8, 'sectors', 8, 'pilots', 4, 'trials', 21));
  assert(results.method, {'sweep'; 'lws'});
  assert(results.accuracy, [NaN; NaN]);
  small = struct('method', 'sweep', 'fit', true, 'antennas', 8, 'sectors', 8, 'trials', 100);
  leads = server.sweep(small, struct('versus', 'lws'));
  assert(leads.lost_rate_diff(1), leads.lost_rate(1) - leads.lost_rate(2), 1e-12);
  assert(~isempty(strfind(server.latex(leads), 'Fitted sweep')));
  needs = server.sweep(small, struct('solve', 'snr', 'target', 'lost_rate<=0.1'));
  assert(needs.target_met && needs.lost_rate <= 0.1);
  assert(~isempty(strfind(server.latex(needs, {'method', 'snr_db'}), 'bottomrule')));

  % The same sweep of four beams, by hand. Its last batch has one trial.
  judge = server.createJudge(struct('antennas', 8, 'sectors', 8, 'pilots', 4, 'trials', 21), struct('batchSize', 10, 'perTrial', true));
  angles = -45:30:45;
  while ~server.call('done', judge)
    batch = server.call('nextBatch', judge);
    beams = server.call('steer', judge, 'angles', angles);
    assert(isnan(server.call('measure', judge, 'beams', nan(8, batch.trials), 'active', false(1, batch.trials))), true(1, batch.trials));
    y = zeros(4, batch.trials);
    for k = 1:4, y(k, :) = server.call('measure', judge, 'beams', repmat(beams(:, k), 1, batch.trials)); end
    [~, best] = max(abs(y), [], 1);
    server.call('finish', judge, 'answers', struct('estimates', angles(best), 'beams', beams(:, best)));
  end
  mine = server.call('table', judge);
  assert([mine.mse, mine.gain_loss_db], [results.mse(1), results.gain_loss_db(1)], 1e-12);
  assert(mean(getfield(server.call('trialTable', judge), 'loss')), mine.mse, 1e-12);

  judge = server.createJudge(struct('seed', 5, 'trials', 2), struct('blind', true));
  assert(isfield(getfield(server.call('nextBatch', judge), 'scenario'), {'seed', 'range'}), [false true]);

  assertRefused('noiseFloorDb NaN', @() server.createAligner(struct(), struct('noiseFloorDb', NaN)));
  assertRefused('epsilon NaN', @() server.sweep(struct('epsilon', [0.1 NaN])));
  radio = server.createAligner(struct('method', 'noncoherent'));
  server.call('nextBeam', radio);
  assertRefused('y NaN', @() server.call('observe', radio, 'y', NaN));
  assertRefused('same beam', @() server.call('observePower', radio, 'db', NaN));
  assert(server.refusalCode, 'invalid-value');

  judge = server.createJudge(struct('antennas', 8, 'pilots', 4, 'rounds', 1, 'trials', 3, 'snr', 60));
  server.call('nextBatch', judge);
  y = server.call('measureRound', judge, 'round', cat(3, repmat(beams(:, 1), 1, 3), repmat(1i * beams(:, 1), 1, 3)));
  assert(y(2, :), -1i * y(1, :), 0.01);

  h = server.createAligner(struct('method', 'weighted', 'antennas', 8, 'roundPilots', [5 1], 'snr', 20));
  while ~server.call('done', h)
    server.call('observeAll', h, 'ys', server.call('nextBeams', h)' * beams(:, 4));
  end
  assert(server.call('estimate', h), 45, 0.5);

  judge = server.createJudge(struct('panel', '2x2', 'trials', 2));
  server.call('nextBatch', judge);
  beams = server.call('steer', judge, 'angles', struct('azimuth', {10, 20}, 'elevation', {5, 0}));
  assert(isnan(server.call('measure', judge, 'beams', beams, 'active', [true false])), [false true]);
  try
    server.call('measure', judge, 'beams', nan(4, 2));
    error('it was not refused');
  catch refusal
    assert(refusal.identifier, 'beam20q:refused');
  end
  driveByReports(server);
  judgeUnderReports(server);
  focusWithChains(server);
  delete(server);
  disp('passed');
end

function driveByReports(server)
  h = server.createAligner(struct('method', 'sweep', 'antennas', 8, 'report', 'nr', 'snr', 20), struct('record', true));
  wave = exp(1i * pi * (0:7)' * sind(20)) / sqrt(8);
  [dbs, order] = sort(20 * log10(abs(server.call('nextBeams', h)' * wave)), 'descend');
  assertRefused('beams [0,1]', @() server.call('observeReport', h, 'beams', [0 1], 'dbs', dbs(1:2)));
  assert(server.refusalCode, 'invalid-value');
  server.call('observeReport', h, 'beams', order(1:2), 'dbs', dbs(1:2));
  trace = server.call('trace', h);
  assert(find(~strcmp({trace.bound}, 'at most')), sort(order(1:2))');
  assert(server.call('estimate', h), 20, 1);

  server.call('reset', h);
  server.call('nextBeams', h);
  server.call('observeAtMost', h, 'db', -20);
  assertRefused('atMost', @() server.call('observeAll', h, 'ys', [1 1], 'atMost', [0 1]));
  server.call('observeAll', h, 'ys', [0.5 0.5], 'atMost', [false true]);
  server.call('observeReport', h, 'beams', 2, 'dbs', 0);
  trace = server.call('trace', h);
  assert(strcmp({trace(1:5).bound}, 'at most'), [true false true true false]);
  assert([trace(1:5).y], [0.1 0.5 0.5 1 1], 1e-12);
end

function judgeUnderReports(server)
  % A plain sweep by hand, under a report by name, by count, and none. Each last batch has one trial.
  reports = {'802.11ad', 2, []};
  leftOut = [3 2 0];
  link = struct('antennas', 8, 'sectors', 8, 'pilots', 4, 'trials', 7, 'report', {reports}, ...
    'timing', 'nr', 'pilotGain', 6, 'bandwidth', 400, 'carrier', 60, 'speed', 3);
  angles = -45:30:45;
  judge = server.createJudge(link, struct('batchSize', 6));
  for point = [1 1 2 2 3 3]
    batch = server.call('nextBatch', judge);
    told = batch.scenario;
    assert({told.report, told.pilotGain, told.bandwidth, told.carrier, told.speed}, {reports{point}, 6, 400, 60, 3});
    beams = repmat(permute(server.call('steer', judge, 'angles', angles), [1 3 2]), 1, batch.trials);
    [y, atMost] = server.call('measureRound', judge, 'round', beams);
    assert(sum(atMost, 1), repmat(leftOut(point), 1, batch.trials));
    [~, best] = max(abs(y) .* ~atMost, [], 1);
    server.call('finish', judge, 'answers', struct('estimates', angles(best)));
  end
  link.method = 'sweep';
  link.fit = false;
  results = server.sweep(link);
  mine = server.call('table', judge);
  assert(mine.gain_loss_db(1:2), results.gain_loss_db(1:2), 1e-9);
  assert(results.report(1:2), {'802.11ad'; '2'});

  % Every trial's report names the same pilot, so each pilot's readings have the same fields.
  judge = server.createJudge(struct('antennas', 8, 'range', [-5 5], 'snr', 40, 'report', 1, 'trials', 2));
  server.call('nextBatch', judge);
  beams = repmat(permute(server.call('steer', judge, 'angles', [50 0]), [1 3 2]), 1, 2);
  before = warning('error', 'beam20q:bounds');
  [y, atMost] = server.call('measureRound', judge, 'round', beams);
  assert(atMost, [true true; false false]);
  assert(y(1, :), y(2, :));
  [~, atMost] = server.call('measure', judge, 'beams', beams(:, :, 1), 'active', [true false]);
  assert(atMost, [false false]);
  assertRefused('[y, atMost]', @() server.call('measureRound', judge, 'round', beams));
  warning(before);
end

function focusWithChains(server)
  % A source at 20 degrees and 0.5 m, by exact geometry, heard through four chains.
  near = struct('antennas', 32, 'carrier', 30, 'distance', [0.3 3], 'rfChains', 4, 'pilots', 6, 'gain', 'kalman', 'snr', 20);
  wavelength = 0.299792458 / 30;
  paths = hypot(0.5 * sind(20) - ((0:31)' - 15.5) * wavelength / 2, 0.5 * cosd(20));
  wave = exp(-2i * pi * paths / wavelength) / sqrt(32);
  h = server.createAligner(setfield(near, 'method', 'weighted'));
  while ~server.call('done', h)
    beams = server.call('nextBeams', h);
    assert(size(beams), [32 4]);
    server.call('observeAll', h, 'ys', beams' * wave);
  end
  found = server.call('direction', h);
  assert([found.azimuth, found.distance], [20 0.5], [0.2 0.03]);

  judge = server.createJudge(setfield(near, 'trials', 2), struct('perTrial', true));
  batch = server.call('nextBatch', judge);
  assert({batch.scenario.distance, batch.scenario.rfChains}, {[0.3; 3], 4});
  beam = server.call('steer', judge, 'angles', struct('azimuth', 20, 'distance', 0.5));
  assert(abs(beam' * wave) > 0.99);
  y = server.call('measureRound', judge, 'round', repmat(beam, [1 2 5]));
  assert(abs(y(:, 1) - y(1, 1)) < 1e-9, [true; true; true; true; false]);
  server.call('finish', judge, 'answers', struct('estimates', struct('azimuth', {1, 2}, 'distance', {0.7, 2})));
  trials = server.call('trialTable', judge);
  assert([trials.estimate_distance_m, trials.pilots_used], [0.7 2; 2 2], 1e-12);
end

function assertRefused(words, act)
  try
    act();
  catch refusal
    assert(~isempty(strfind(refusal.message, words)), refusal.message);
    return;
  end
  error('it was not refused');
end
