sources = files('channelizer.c', 'tree.c')
