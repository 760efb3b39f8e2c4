# Holds a consultation through the C API, with the ffi gem.

require 'ffi'

module YS
  extend FFI::Library
  ffi_lib 'libys.so'

  MAXLINE = 4096
  KNOWN_VALUE = 0
  FILE_MESSAGES = [6, 7].freeze

  {
    load_files: [%i[int pointer], :int],
    evaluate: [%i[string string int pointer pointer], :int],
    get_next_message: [%i[pointer pointer pointer pointer], :int],
    get_range_options: [[], :pointer],
    get_unit: [[], :string],
    get_report: [[:string], :string],
    get_document: [[:string], :string],
    get_error: [[], :string]
  }.each { |name, (arguments, result)| attach_function name, "ys_#{name}", arguments, result }
end

def checked(status)
  status == -1 ? abort(YS.get_error) : status
end

def show_messages
  text, title = Array.new(2) { FFI::MemoryPointer.new(:pointer) }
  until (type = YS.get_next_message(text, title, nil, nil)) == -1
    is_file = YS::FILE_MESSAGES.include?(type)
    puts is_file ? "Not shown: #{title.read_pointer.read_string}" : text.read_pointer.read_string
  end
end

def ask(prompt)
  puts prompt
  choices = YS.get_range_options
  choices.get_array_of_string(0).each { |choice| puts "  - #{choice}" } unless choices.null?
  unit = YS.get_unit
  puts "  (in #{unit})" if unit
  $stdin.gets or abort 'The input ended before the consultation did.'
end

$stdout.sync = true
files = ARGV.map { |name| FFI::MemoryPointer.from_string(name) }
list = FFI::MemoryPointer.new(:pointer, files.size + 1).write_array_of_pointer(files)
checked YS.load_files(files.size, list)

prompt = FFI::MemoryPointer.new(:char, YS::MAXLINE)
type = FFI::MemoryPointer.new(:int)
reply = nil
while checked(YS.evaluate(nil, reply, YS::KNOWN_VALUE, prompt, type)).zero?
  show_messages
  reply = ask(prompt.read_string)
end
show_messages
print YS.get_report(nil), YS.get_document(nil)
