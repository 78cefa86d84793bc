require("cn")
