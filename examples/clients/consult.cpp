// Holds a consultation through the C API, with a callback that asks each question.

#include <iostream>
#include <string>

#include "ysapi.h"

namespace {

void show_messages()
{
    char *text, *title;
    for (int type; (type = ys_get_next_message(&text, &title, nullptr, nullptr)) != -1;) {
        if (type == YS_MESSAGE_FILE || type == YS_MESSAGE_TEMPLATE)
            std::cout << "Not shown: " << title << '\n';
        else
            std::cout << text << '\n';
    }
}

int ask(char *prompt, char *reply, int, int) noexcept
{
    show_messages();
    std::cout << prompt << '\n';
    for (char **choice = ys_get_range_options(); choice && *choice; ++choice)
        std::cout << "  - " << *choice << '\n';
    if (const char *unit = ys_get_unit())
        std::cout << "  (in " << unit << ")\n";

    std::string line;
    if (!std::getline(std::cin, line) || line.size() >= YS_MAXLINE)
        return -1;
    reply[line.copy(reply, line.size())] = '\0';
    return YS_KNOWN_VALUE;
}

} // namespace

int main(int argc, char **argv)
{
    ys_set_askquestion(ask);
    if (ys_load_files(argc - 1, argv + 1) == -1
        || ys_evaluate(nullptr, nullptr, YS_KNOWN_UNKNOWN, nullptr, nullptr) != 1) {
        std::cerr << ys_get_error() << '\n';
        return 1;
    }
    show_messages();
    for (const char *result : {ys_get_report(nullptr), ys_get_document(nullptr)})
        ys_pretty_print(result, 0);
}
