# A basis takes the first table of its size that is long enough. Releases promise the same moduli, so tables and their
# order stay as they are.
gentle_tables = files(
  '25-6x22.txt',
  '25-4x24.txt',
  '25-4x23-prime.txt',
  '31-6x28.txt',
  '31-4x30.txt',
  '31-4x27.txt',
  '31-2x30-prime.txt',
  '50-4x48.txt',
  '50-4x44-prime.txt',
  '50-2x48-prime.txt',
)

entries = ''
foreach table : gentle_tables
  text = import('fs').read(table)
  lines = text.strip().split('\n')
  # sunzi gentle --factors s --digit-bits w --max-bits w' ...
  words = lines[1].split()
  entries += '    {@0@, @1@, @2@, @3@, @4@, R"(@5@)"},\n'.format(
    words[4], words[6], words[8], words.contains('--all-prime'), lines.length() - 3, text)
endforeach
configure_file(input: 'built_in.hpp.in', output: 'built_in.hpp', configuration: {'TABLES': entries})
