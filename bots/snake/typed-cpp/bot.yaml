protocol: typed
