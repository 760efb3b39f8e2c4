# The calls of the Perl module that its example client does not make.

use strict;
use warnings;
use Test::More;
use ys;

open my $header, '<', shift or die $!;
for (<$header>) {
    no strict 'refs';
    is ${"ys::$1"}, eval $2, $1 if /^#define (YS_\w+) (\w+)/;
    ok(ys->can($1), $1) if /^\w+ \**(ys_(?!free)\w+)\(/;
}

is ys::ys_load('club'), 0;
is_deeply [ys::ys_evaluate('', undef, 0)], [0, 'Is the form signed?', 0];

ys::ys_set_askquestion(sub { die "no answer\n" });
{
    local $SIG{__WARN__} = sub { };
    is scalar ys::ys_evaluate('', '', 0), -1;
}
ys::ys_set_askquestion(sub { (0, $_[1] == 0 ? 'yes' : '30') });
is scalar ys::ys_evaluate('', '', 0), 1;
ys::ys_set_askquestion(undef);

is ys::ys_copy_facts(4), "years\n30 years\n";
like ys::ys_showstats(), qr/^Rules: 5/;
is ys::ys_fpretty_print('a', 2, -1), '  a';
is ys::ys_get_how(99), undef;

ys::ys_set_verbose(1);
ys::ys_forget(-1);
is scalar ys::ys_evaluate('', '', 0), 0;
like +(ys::ys_get_next_message())[3][0], qr/^\d+$/;
done_testing;
