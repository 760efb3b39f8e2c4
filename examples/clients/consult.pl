# Holds a consultation through the ys module beside this file.

use strict;
use warnings;
use FindBin;
use lib $FindBin::Bin;
use ys;

sub fail {
    print STDERR shift, "\n";
    exit 1;
}

sub show_messages {
    while (my ($type, $text, $title) = ys::ys_get_next_message()) {
        my $is_file = $type == $ys::YS_MESSAGE_FILE || $type == $ys::YS_MESSAGE_TEMPLATE;
        print $is_file ? "Not shown: $title\n" : "$text\n";
    }
}

$| = 1;
fail(ys::ys_get_error()) if ys::ys_load_files(scalar @ARGV, \@ARGV) == -1;

my $reply;
while (1) {
    my ($status, $prompt) = ys::ys_evaluate(undef, $reply, $ys::YS_KNOWN_VALUE);
    fail(ys::ys_get_error()) if $status == -1;
    show_messages();
    last if $status == 1;

    print "$prompt\n";
    print "  - $_\n" for ys::ys_get_range_options();
    my $unit = ys::ys_get_unit();
    print "  (in $unit)\n" if defined $unit;
    $reply = <STDIN> // fail('The input ended before the consultation did.');
}
print ys::ys_get_report(''), ys::ys_get_document('');
