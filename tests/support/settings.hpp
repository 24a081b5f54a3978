#pragma once

#include <map>
#include <string>

namespace support {

// Values by port symbol, for the plugin and the netlist alike. What is left out has its default.
using Settings = std::map<std::string, float>;

}  // namespace support
