# The yscript C API for Perl. Calls and constants are those of ysapi.h, and text is UTF-8 bytes.
# A call that C gives somewhere to write returns its results instead, as each comment below shows.

package ys;

use strict;
use warnings;
use FFI::Platypus 2.00;
use FFI::Platypus::Memory qw(calloc free);

my $MAXLINE = 4096;

sub numbered {
    my ($prefix, @names) = @_;
    return map { ("${prefix}_$names[$_]" => $_) } 0 .. $#names;
}

my %facts = numbered(FACTS =>
    qw(ALL ALIASES ALIASES_ONLY INCL_GOAL EXCL_CONTEXT NON_BOOLEAN IDENTIFY UNDERSCORE JSON));
my %constants = (
    MAXLINE => $MAXLINE, MAXTERM => $MAXLINE, CONTEXT => 0x100, ATTACH_DISPLAY => 1,
    numbered(TYPE => qw(BOOLEAN DATE GENDER INTEGER MONEY NUMBER STRING TIME PERIOD BAND)),
    numbered(KNOWN => qw(VALUE UNKNOWN UNSPECIFIED FALSE TRUE MALE FEMALE)),
    numbered(MESSAGE => qw(EXPLANATION VERBOSE ERROR WARNING REPORT DOCUMENT FILE TEMPLATE)),
    map { ($_ => 1 << $facts{$_}) } keys %facts,
);
for my $name (keys %constants) {
    no strict 'refs';
    *{"ys::YS_$name"} = \(my $value = $constants{$name});
}

my $ffi = FFI::Platypus->new(api => 2, lib => 'libys.so');

my %arguments_by_result = (
    int => {
        check_range => ['string'], check_type => ['string', 'int'], clear_messages => [],
        conclusions_count => [], forget => ['int'], goal_count => ['int'], load => ['string'],
        load_facts => ['string'], premises_count => [], pretty_no_pause => ['int'],
        rule_exists => ['string'], rules_count => [], save_attachment => ['string'],
        save_facts => ['string'], set_goal => ['string'], set_verbose => ['int'],
    },
    string => {
        explain => ['string'], get_document => ['string'], get_error => [],
        get_fact => ['int', 'int'], get_goal => [], get_how => ['int'], get_info => [],
        get_prompt => ['int'], get_range_trans => [], get_report => ['string'],
        get_rule => ['int', 'int', 'int'], get_rule_by_name => ['string', 'int'], get_unit => [],
        get_why => ['int'], next_goal => ['int', 'int'],
    },
);
while (my ($result, $calls) = each %arguments_by_result) {
    $ffi->attach("ys_$_" => $calls->{$_} => $result) for keys %$calls;
}
$ffi->attach_cast(string_at => 'opaque' => 'string');

sub strings_at {
    my ($array) = @_;
    my @strings;
    while ($array && (my $address = ${ $ffi->cast(opaque => 'opaque*', $array) })) {
        push @strings, string_at($address);
        $array += $ffi->sizeof('opaque');
    }
    return @strings;
}

# Gives a call somewhere to store a new string, and returns that string.
sub collect {
    my ($call) = @_;
    $call->(\my $memory);
    my $text = string_at($memory);
    free($memory);
    return $text;
}

# $status = ys_load_files($count, \@names)
$ffi->attach(ys_load_files => ['int', 'string[]'] => 'int' => sub {
    my ($call, $count, $names) = @_;
    return $call->($count, [@$names[0 .. $count - 1], undef]);
});

# ($status, $prompt, $type) = ys_evaluate($goal, $reply, $known)
$ffi->attach(ys_evaluate => ['string', 'string', 'int', 'opaque', 'int*'] => 'int' => sub {
    my ($call, $goal, $reply, $known) = @_;
    my ($buffer, $type) = (calloc($MAXLINE, 1), 0);
    my $status = $call->($goal, $reply, $known // 0, $buffer, \$type);
    my $prompt = string_at($buffer);
    free($buffer);
    return wantarray ? ($status, $prompt, $type) : $status;
});

# ys_set_askquestion(sub { my ($prompt, $type) = @_; ...; return ($known, $reply) })
my $asker;
FFI::Platypus->new(api => 2, lib => [undef])
    ->attach(strncpy => ['opaque', 'string', 'size_t'] => 'opaque');
$ffi->attach(ys_set_askquestion => ['(string, opaque, int, int)->int'] => 'void' => sub {
    my ($call, $ask) = @_;
    my $closure = $ask && $ffi->closure(sub {
        my ($prompt, $buffer, $type) = @_;
        # A callback that dies must not pass for an empty answer.
        my ($known, $reply) = eval { $ask->($prompt, $type) };
        warn $@ if $@;
        strncpy($buffer, $reply // '', $MAXLINE);
        return $known // -1;
    });
    $call->($closure);
    $asker = $closure unless defined ys_get_error();
    return;
});

# ($type, $message, $title, \@info, $flags) = ys_get_next_message(), or an empty list
$ffi->attach(ys_get_next_message => ['opaque*', 'opaque*', 'opaque*', 'int*'] => 'int' => sub {
    my ($call) = @_;
    my ($message, $title, $info, $flags) = (undef, undef, undef, 0);
    my $type = $call->(\$message, \$title, \$info, \$flags);
    return if $type == -1;
    return ($type, string_at($message), string_at($title), [strings_at($info)], $flags);
});

# @choices = ys_get_range_options()
$ffi->attach(ys_get_range_options => [] => 'opaque' => sub { strings_at(scalar shift->()) });

# $text = ys_copy_facts($flags)
$ffi->attach(ys_copy_facts => ['opaque', 'opaque*', 'int'] => 'int' => sub {
    my ($call, $flags) = @_;
    return collect(sub { $call->(undef, shift, $flags) });
});

# $text = ys_showall(), and so on
for my $view (qw(ys_showall ys_showtrans ys_showstats ys_xref)) {
    $ffi->attach($view => ['opaque', 'opaque*'] => 'opaque' => sub {
        my ($call) = @_;
        return collect(sub { $call->(undef, shift) });
    });
}

# $text = ys_fpretty_print($text, $left, $right)
$ffi->attach(ys_fpretty_print => ['opaque', 'opaque*', 'string', 'int', 'int'] => 'int' => sub {
    my ($call, @arguments) = @_;
    return collect(sub { $call->(undef, shift, @arguments) });
});

# Perl has an output buffer of its own, which must go first.
$ffi->attach(ys_pretty_print => ['string', 'int'] => 'int' => sub {
    my ($call, @arguments) = @_;
    STDOUT->flush;
    return $call->(@arguments);
});

1;
