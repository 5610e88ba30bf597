classdef Beam20q < handle
  % beam20q from MATLAB or Octave: a client of `beam20q serve`. Only Octave was tested.
  %
  %   server = Beam20q();
  %   h = server.createAligner(struct('method', 'noncoherent'), struct('noiseFloorDb', -90));
  %   while ~server.call('done', h)
  %     server.call('observePower', h, 'db', readDbm(conj(server.call('nextBeam', h))));
  %   end
  %   server.call('estimate', h)
  %
  % Names are the library's, and angles are in degrees. A beam w is a column, and hears y = w' * h + z.
  % A list of texts is a cell, as in struct('method', {{'lws', 'weighted'}}); so is one of 0 or 1 numbers.
  % A report names columns of nextBeams: server.call('observeReport', h, 'beams', [7 8], 'dbs', [-61 -67]).
  % A near point is struct('azimuth', 20, 'distance', 5), in metres. With K chains, K beams in a row make a pilot.
  % docs/languages.md has the rest.

  properties (SetAccess = private)
    refusalCode = '' % why the server refused the last call, as in 'invalid-value'; empty if it did not
  end

  properties (Access = private)
    process
    sink
    source
    isBusy = false
  end

  methods
    function self = Beam20q(command, useJava)
      % COMMAND is a cell of the words that stand for `beam20q`. Only Octave can do without Java.
      if nargin < 1 || isempty(command), command = findCommand(); end
      if nargin < 2, useJava = ~exist('OCTAVE_VERSION', 'builtin') || (ispc && usejava('jvm')); end
      if ~iscell(command), command = cellstr(command); end
      words = [cellfun(@char, command(:)', 'UniformOutput', false), {'serve'}];
      if ispc, words = forWindows(words); end
      if useJava
        list = javaObject('java.util.ArrayList');
        for i = 1:numel(words), list.add(javaObject('java.lang.String', words{i})); end
        builder = javaObject('java.lang.ProcessBuilder', list);
        builder.directory(javaObject('java.io.File', pwd));
        builder.redirectErrorStream(true);
        try
          self.process = builder.start();
        catch
          error('beam20q:server', 'Cannot start %s: install it, or give its whole path', words{1});
        end
        self.sink = javaObject('java.io.OutputStreamWriter', self.process.getOutputStream(), 'UTF-8');
        reader = javaObject('java.io.InputStreamReader', self.process.getInputStream(), 'UTF-8');
        self.source = javaObject('java.io.BufferedReader', reader);
      else
        [self.sink, self.source, self.process] = popen2(words{1}, words(2:end), true);
      end
      version = self.call('version');
      if version.protocol ~= 1, error('beam20q:server', 'The server has another protocol: use its own client'); end
    end

    function [result, atMost] = call(self, method, varargin)
      % Any method of the protocol: call(METHOD, HANDLE, NAME, VALUE, ...), with no HANDLE if it needs none.
      % After a judge's measure or measureRound, ATMOST is true where a report left the beam out, so that y is a bound.
      self.refusalCode = '';
      if isempty(self.sink) || self.isBusy
        error('beam20q:server', 'The server is closed, or a call was interrupted: start another');
      end
      if mod(numel(varargin), 2), varargin = [{'handle'}, varargin]; end
      params = struct();
      for i = 1:2:numel(varargin), params.(varargin{i}) = varargin{i + 1}; end
      if isfield(params, 'active') % the other trials of a batch sit this pilot out
        if ~islogical(params.active) || numel(params.active) ~= size(params.beams, 2)
          error('beam20q:refused', 'Cannot use active: give true or false for each trial');
        end
        params.beams = num2cell(params.beams, 1);
        params.beams(~params.active) = {[]};
        params = rmfield(params, 'active');
      end
      if isfield(params, 'atMost') && isfield(params, 'ys')
        params.ys = withBounds(params.ys, params.atMost);
        params = rmfield(params, 'atMost');
      end
      refuseNaN(params, 'params');
      line = ['{"jsonrpc":"2.0","id":1,"method":', encode(method, ''), ',"params":', encode(params, method), '}'];
      self.isBusy = true;
      self.writeLine(line);
      warnings = {};
      reply = self.readMessage();
      while ~isfield(reply, 'id')
        if strcmp(reply.method, 'warning'), warnings{end + 1} = reply.params.message; end
        if strcmp(reply.method, 'progress')
          fprintf(2, '\r%d of %d', reply.params.done, reply.params.total);
          if reply.params.done == reply.params.total, fprintf(2, '\n'); end
        end
        reply = self.readMessage();
      end
      self.isBusy = false;
      for i = 1:numel(warnings), warning('beam20q:warning', '%s', warnings{i}); end
      if isfield(reply, 'error') && isfield(reply.error, 'data'), self.refusalCode = reply.error.data.code; end
      if isfield(reply, 'error'), error('beam20q:refused', '%s', reply.error.message); end
      atMost = [];
      if any(strcmp(method, {'sweep', 'sweepTrials', 'bestNetRates', 'selectBeams', 'table', 'trialTable'}))
        result = columns(reply.result);
      elseif strcmp(method, 'measureRound') % from antennas x trials x pilots to pilots x trials
        [result, atMost] = readingRows(reply.result, size(params.round, 3));
      elseif strcmp(method, 'measure')
        [result, atMost] = readings(reply.result);
      else
        result = decode(reply.result);
      end
      if nargout < 2 && any(atMost(:))
        warning('beam20q:bounds', 'Some y are bounds, and not measured: ask for [y, atMost]');
      end
    end

    function h = createAligner(self, scenario, options)
      if nargin < 2, scenario = struct(); end
      if nargin < 3, options = struct(); end
      h = getfield(self.call('createAligner', 'scenario', scenario, 'options', options), 'handle');
    end

    function h = createSelector(self, options)
      h = getfield(self.call('createSelector', 'options', options), 'handle');
    end

    function h = createJudge(self, scenario, options)
      if nargin < 3, options = struct(); end
      h = getfield(self.call('createJudge', 'scenario', scenario, 'options', options), 'handle');
    end

    function results = sweep(self, scenario, options)
      % A struct of columns, for struct2table. Options such as struct('versus', 'lws') ask more of it.
      if nargin < 3, options = struct(); end
      results = self.call('sweep', 'scenario', scenario, 'options', options);
    end

    function text = latex(self, results, columns)
      % What sweep returned, as a booktabs table. COLUMNS is 'main', 'all' or a cell of names.
      if nargin < 3, columns = 'main'; end
      text = self.call('latex', 'table', results, 'columns', columns);
    end

    function delete(self)
      if isempty(self.sink), return; end
      if isjava(self.sink)
        self.process.destroy(); % which closes the pipes, so a server behind a wrapper ends too
      else
        fclose(self.sink);
        fclose(self.source);
        waitpid(self.process);
      end
      self.sink = [];
    end
  end

  methods (Access = private)
    function writeLine(self, line)
      if isjava(self.sink)
        self.sink.write([line, newline]);
        self.sink.flush();
      else
        fputs(self.sink, [line, newline]);
        fflush(self.sink);
      end
    end

    function message = readMessage(self)
      while true
        if isjava(self.source)
          line = char(self.source.readLine());
        else
          line = fscanf(self.source, '%[^\n]', 'C'); % fgetl would wait for the next line's first byte
          fread(self.source, 1);
        end
        if isempty(line), error('beam20q:server', 'The server has ended: is beam20q installed, and on the PATH?'); end
        if line(1) == '{', break; end
        fprintf(2, '%s\n', line); % from its standard error
      end
      message = jsondecode(line);
    end
  end
end

function command = findCommand()
  % The source tree that this file lies in, or else the installed command.
  lib = fullfile(fileparts(mfilename('fullpath')), '..', '..');
  command = {'beam20q'};
  if exist(fullfile(lib, 'cli', 'main.ts'), 'file')
    command = {'deno', 'run', '-A', '--config', fullfile(lib, '..', 'deno.json'), fullfile(lib, 'cli', 'main.ts')};
  end
end

function words = forWindows(words)
  % Windows starts only an .exe. A .cmd, as beam20q and npx are, needs the command interpreter.
  if ~isempty(regexpi(words{1}, '\.exe$', 'once')), return; end
  shell = getenv('ComSpec');
  if isempty(shell), shell = 'cmd.exe'; end
  isSpecial = ~cellfun(@isempty, regexp(words, '[&|<>()^,;=]', 'once'));
  words(isSpecial) = strcat('"', words(isSpecial), '"');
  words = [{shell, '/d', '/c', 'call'}, words]; % with a quote first, it would strip the first and the last
end

function refuseNaN(value, name)
  % It is sent as null, which a setting would take for none. Among powers it is a lost reading, and in a table a blank.
  if any(strcmp(name, {'db', 'dbs', 'measurements', 'probes', 'test', 'patterns', 'table'})), return; end
  if isnumeric(value) && any(isnan(value(:)))
    error('beam20q:refused', 'Cannot use %s NaN: give a number', name);
  elseif iscell(value)
    for i = 1:numel(value), refuseNaN(value{i}, name); end
  elseif isstruct(value)
    for key = fieldnames(value)', refuseNaN({value.(key{1})}, key{1}); end
  end
end

function text = encode(value, name)
  % The NAME tells what a value's shape cannot. Octave's jsonencode would write 1e-17 as 0.
  isAngles = any(strcmp(name, {'estimates', 'angles'}));
  if isnumeric(value) && ~isempty(value)
    if any(strcmp(name, {'y', 'alpha', 'each of beams', 'each of ys'}))
      value = struct('re', real(value), 'im', imag(value));
    elseif any(strcmp(name, {'beams', 'each of round'}))
      value = num2cell(value, 1);
      name = 'beams';
    elseif strcmp(name, 'round')
      value = num2cell(value, [1 2]);
    elseif isvector(value) && any(strcmp(name, {'ys', 'dbs', 'beam numbers', 'roundPilots'})) % lists, even of one
      value = num2cell(value);
    elseif ~isreal(value) || (isAngles && ~isvector(value))
      error('beam20q:refused', 'Cannot use %s: give real numbers, and for a panel or a distance a struct array', name);
    end
  end
  if isAngles && ~iscell(value), value = num2cell(value); end
  if ischar(value) || isa(value, 'string') || islogical(value)
    text = jsonencode(value);
  elseif iscell(value)
    text = list(value, ['each of ', name]);
  elseif isstruct(value) && ~isscalar(value)
    text = list(num2cell(value), '');
  elseif isstruct(value)
    keys = fieldnames(value);
    names = keys;
    if strcmp(name, 'observeReport'), names(strcmp(keys, 'beams')) = {'beam numbers'}; end
    pairs = cellfun(@(key, as) ['"', key, '":', encode(value.(key), as)], keys, names, 'UniformOutput', false);
    text = ['{', strjoin(pairs', ','), '}'];
  elseif ~isnumeric(value)
    error('beam20q:refused', 'Cannot use %s: give data, not a %s', name, class(value));
  elseif isempty(value)
    text = 'null';
  elseif ~isvector(value)
    text = list(num2cell(value, 2), '');
  else
    text = strrep(regexprep(sprintf('%.17g,', value), 'NaN|NA', 'null'), 'Inf', '1e999'); % NA is Octave's
    text(end) = [];
    if ~isscalar(value), text = ['[', text, ']']; end
  end
end

function text = list(items, name)
  text = ['[', strjoin(cellfun(@(item) encode(item, name), items(:)', 'UniformOutput', false), ','), ']'];
end

function ys = withBounds(ys, atMost)
  if ~isnumeric(ys) || ~islogical(atMost) || numel(atMost) ~= numel(ys)
    error('beam20q:refused', 'Cannot use atMost: give true or false for each y');
  end
  ys = num2cell(ys);
  for i = find(atMost(:))', ys{i} = struct('re', real(ys{i}), 'im', imag(ys{i}), 'bound', 'at most'); end
end

function [y, atMost] = readings(items)
  % One pilot's readings as a row. A trial that sat it out heard null, and gets NaN.
  if ~iscell(items), items = num2cell(items); end
  items = items(:)';
  wasHeard = cellfun(@isstruct, items);
  y = nan(size(items));
  y(wasHeard) = cellfun(@(item) complex(item.re, item.im), items(wasHeard));
  atMost = cellfun(@(item) isfield(item, 'bound'), items);
end

function [y, atMost] = readingRows(pilots, count)
  % jsondecode gives a struct matrix if all readings have the same fields, and otherwise a cell for each pilot.
  if ~iscell(pilots), pilots = num2cell(reshape(num2cell(pilots), count, []), 2); end
  [y, atMost] = cellfun(@readings, pilots(:), 'UniformOutput', false);
  y = vertcat(y{:});
  atMost = vertcat(atMost{:});
end

function value = decode(value)
  % Each {re, im} becomes a complex column, and a list of them a matrix with a column each.
  if isfield(value, 're')
    value = complex([value.re], [value.im]);
  elseif iscell(value)
    value = cellfun(@decode, value, 'UniformOutput', false);
  elseif isstruct(value)
    for i = 1:numel(value)
      for key = fieldnames(value)', value(i).(key{1}) = decode(value(i).(key{1})); end
    end
  end
end

function table = columns(rows)
  % A missing number is NaN.
  table = struct();
  for key = fieldnames(rows)'
    cells = {rows.(key{1})}';
    isText = any(cellfun(@ischar, cells));
    if isText, blank = ''; else, blank = NaN; end
    cells(cellfun(@isempty, cells)) = {blank};
    if isText, table.(key{1}) = cells; else, table.(key{1}) = vertcat(cells{:}); end
  end
end
